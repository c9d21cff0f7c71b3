#!/bin/sh
# Puts the Floorwright in this folder into your menu and on your PATH, and lets it open .floor files.
# Run it again if you move the folder. `install.sh --remove` undoes it.
set -eu
here=$(cd "$(dirname "$0")" && pwd)
data=${XDG_DATA_HOME:-$HOME/.local/share}
command=$HOME/.local/bin/floorwright
entry=$data/applications/floorwright.desktop
kind=$data/mime/packages/floorwright.xml
icon=$data/icons/hicolor/scalable/apps/floorwright.svg

if [ "${1:-}" = --remove ]; then
    rm -f "$entry" "$kind" "$icon"
    [ "$(readlink "$command")" != "$here/floorwright" ] || rm "$command"
    message="Floorwright is out of the menu. You can delete $here."
elif [ $# -gt 0 ]; then
    echo "usage: $0 [--remove]" >&2
    exit 2
else
    mkdir -p "${command%/*}" "${entry%/*}" "${kind%/*}" "${icon%/*}"
    # A floorwright that pip has put there stays.
    [ -e "$command" ] && [ ! -L "$command" ] || ln -sf "$here/floorwright" "$command"
    cp "$here/_internal/resources/icons/floorwright.svg" "$icon"
    quoted=$(printf %s "$here" | sed 's/\\/\\\\\\\\/g; s/["`$]/\\\\&/g; s/%/%%/g')
    cat >"$entry" <<END
[Desktop Entry]
Type=Application
Name=Floorwright
Comment=Design and optimise the layout of a factory
Exec="$quoted/floorwright-editor" %f
Icon=floorwright
Terminal=false
Categories=Graphics;Engineering;
MimeType=application/x-floorwright;
StartupWMClass=Floorwright
END
    cat >"$kind" <<END
<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-floorwright">
    <comment>Floorwright project</comment>
    <sub-class-of type="application/json"/>
    <icon name="floorwright"/>
    <glob pattern="*.floor"/>
  </mime-type>
</mime-info>
END
    message="Floorwright is in the menu, and opens .floor files. Keep $here where it is."
fi
update-mime-database "$data/mime" >/dev/null 2>&1 || true
update-desktop-database "$data/applications" >/dev/null 2>&1 || true
echo "$message"
