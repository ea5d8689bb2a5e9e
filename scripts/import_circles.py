"""Fails if Rust source files import each other in a circle, or a folder imports from one that comes after it.

A file imports the file in which an item is defined; a re-export only passes the name on. Unit tests are not counted.
"""

import graphlib
import re
import sys
from collections.abc import Iterator
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent

# In each of these, a module uses only the ones before it. Cargo holds the crates apart.
LAYERS = {
    "wasteopt_roads": ["osm", "rules", "network", "routing", "cache", "roads"],
    "wasteopt_data": ["formats", "geo", "tables"],
    "wasteopt_solver": ["program", "run", "search", "mip"],
    "wasteopt": ["models", "import", "solve", "front", "score", "study", "output", "cli"],
    "wasteopt::models": ["contract", "shared"],
}

USE = re.compile(r"^ *(pub(?:\([a-z]+\))? )?use ([^;]+);", re.MULTILINE)
WRITTEN_PATH = re.compile(r"(?<![\w:])[a-z_]\w*(?:::\w+)+")
COMMENT_OR_TEXT = re.compile(r"""'(?:\\.|[^\\'])'|"(?:\\.|[^"\\])*"|//[^\n]*""", re.DOTALL)
UNIT_TESTS = re.compile(r"^#\[cfg\([^\n]*\btest\b[^\n]*\]\nmod \w+ \{.*", re.MULTILINE | re.DOTALL)

# The parts of a path, such as ("wasteopt", "front", "book").
Name = tuple[str, ...]


def flattened(tree: str, prefix: Name = ()) -> Iterator[tuple[Name, str]]:
    """The paths of a `use` tree, each with the name that it binds."""
    head, brace, rest = tree.strip().partition("{")
    if not brace:
        written, _, alias = head.partition(" as ")
        path = prefix if written == "self" else prefix + tuple(written.split("::"))
        if written:
            yield path, alias or path[-1]
        return
    prefix += tuple(part for part in head.split("::") if part)
    depth = 0
    branch = ""
    for character in rest[:-1] + ",":
        depth += (character == "{") - (character == "}")
        if character == "," and depth == 0:
            yield from flattened(branch, prefix)
            branch = ""
        else:
            branch += character


class Workspace:
    """The modules of all crates, and the names that their `use` lines bind."""

    def __init__(self, root: Path) -> None:
        self.files: dict[Name, Path] = {}
        crates = {f"wasteopt_{source.parent.name}": source for source in root.glob("crates/*/src")}
        for crate, source in (crates | {"wasteopt": root / "src"}).items():
            for file in source.rglob("*.rs"):
                parts = file.relative_to(source).with_suffix("").parts
                self.files[(crate, *(part for part in parts if part not in ("mod", "lib")))] = file
        self.code = {
            module: UNIT_TESTS.sub("", COMMENT_OR_TEXT.sub("", file.read_text())) for module, file in self.files.items()
        }
        self.bound = {
            module: {name: path for _, tree in USE.findall(code) for path, name in flattened(tree)}
            for module, code in self.code.items()
        }

    def resolve(self, module: Name, path: Name) -> tuple[Name, Name] | None:
        """The module that defines what `path` names inside `module`, and the rest of the path. None if not ours."""
        if not path:
            return module, ()
        first, rest = path[0], path[1:]
        if first in ("crate", "super", "self"):
            return self.resolve({"crate": module[:1], "super": module[:-1], "self": module}[first], rest)
        imported = self.bound[module].get(first)
        # A function may have the name of the module that it comes from.
        if (*module, first) in self.files and (rest or imported is None):
            return self.resolve((*module, first), rest)
        if imported is not None and imported[0] != first:
            return self.follow(module, imported + rest)
        if imported is not None and (*module, first) in self.files:
            return self.resolve((*module, first), imported[1:])
        return module, path

    def follow(self, module: Name, path: Name) -> tuple[Name, Name] | None:
        """As `resolve`, for a path that may also begin with a crate."""
        if (path[0],) in self.files:
            return self.resolve(path[:1], path[1:])
        is_local = path[0] in ("crate", "super", "self") or (*module, path[0]) in self.files
        is_imported = self.bound[module].get(path[0], path)[0] != path[0]
        return self.resolve(module, path) if is_local or is_imported else None

    def imports(self, module: Name) -> set[Name]:
        """The modules whose items this one uses."""
        code = self.code[module]
        paths = [path for visibility, tree in USE.findall(code) if not visibility for path, _ in flattened(tree)]
        paths += [tuple(written.split("::")) for written in WRITTEN_PATH.findall(USE.sub("", code))]
        found = (self.follow(module, path) for path in paths)
        return {target[0] for target in found if target is not None and target[1]} - {module}


def is_upward(importer: Name, imported: Name) -> bool:
    """Whether the import goes against `LAYERS`. A module that is not listed there comes last."""
    for parent, layers in LAYERS.items():
        prefix = tuple(parent.split("::"))
        depth = len(prefix)
        if all(module[:depth] == prefix and len(module) > depth for module in (importer, imported)):
            own, other = importer[depth], imported[depth]
            if own in layers and own != other and other not in layers[: layers.index(own)]:
                return True
    return False


def circles(graph: dict[Name, set[Name]]) -> Iterator[list[Name]]:
    while True:
        try:
            graphlib.TopologicalSorter(graph).prepare()
            return
        except graphlib.CycleError as error:
            circle = error.args[1][::-1]
            yield circle
            graph[circle[0]].remove(circle[1])


def main() -> int:
    workspace = Workspace(ROOT)
    graph = {module: workspace.imports(module) for module in workspace.files if not module[-1].endswith("tests")}

    def shown(module: Name) -> str:
        return str(workspace.files[module].relative_to(ROOT))

    faults = [
        f"against the layers: {shown(importer)} -> {shown(imported)}"
        for importer, imports in graph.items()
        for imported in imports
        if is_upward(importer, imported)
    ]
    faults += ["a circle: " + " -> ".join(map(shown, circle)) for circle in circles(graph)]
    for fault in sorted(faults):
        print(fault)
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
