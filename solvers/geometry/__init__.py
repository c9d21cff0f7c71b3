"""What a project means in the plane: footprints, site shapes and the resolved layout."""
