# Sourced by the scripts that fetch a tool. They build it in a draft folder and move it
# into place last, so that a fetch that breaks off leaves nothing half done.

# begin_draft DIR changes to a new folder in DIR, which goes when the script ends.
begin_draft() {
	mkdir -p "$1"
	root=$(cd "$1" && pwd)
	work=$(mktemp -d "$root/.draft-XXXXXX")
	trap 'rm -rf "$work"' EXIT
	cd "$work" || exit
}

# publish NAME moves that folder of the draft to DIR.
publish() {
	rm -rf "${root:?}/$1"
	mv "$1" "$root/$1"
}
