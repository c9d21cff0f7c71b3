"""The 3D view. It is painted by the processor, and needs no OpenGL."""
