"""All that users can rely on, as lists of names. Run it at a release, to keep that release's:

python tests/releases/interface.py > tests/releases/VERSION/interface.json
"""

import csv
import inspect
import json
import re
import tempfile
from pathlib import Path

from click.testing import CliRunner

import pvtriage
from pvtriage.cli.main import main
from pvtriage.el.segmenter import Segmenter
from pvtriage.settings.el_set import ImageSet
from pvtriage.settings.inspection import Limits
from pvtriage.settings.pipeline import Params

EXAMPLES = Path(__file__).parents[2] / "examples"
PACKAGE = Path(pvtriage.__file__).parent


def flags(command, name):
    yield name
    for option in command.params:
        choices = getattr(option.type, "choices", ())
        for flag in option.opts + option.secondary_opts:
            if flag.startswith("-"):
                yield from (f"{name} {flag}", *(f"{name} {flag} {each}" for each in choices))
    for word, inner in getattr(command, "commands", {}).items():
        yield from flags(inner, f"{name} {word}")


def keys(schema, definitions, prefix):
    """With each word that a key accepts. `*` is a name of the user's choice."""
    schema = definitions[schema["$ref"].split("/")[-1]] if "$ref" in schema else schema
    yield from (f"{prefix} = {value}" for value in schema.get("enum", ()))
    for choice in schema.get("anyOf", ()):
        yield from keys(choice, definitions, prefix)
    inner = {"*": schema.get("additionalProperties"), **schema.get("properties", {})}
    for name, each in inner.items():
        if isinstance(each, dict):
            yield f"{prefix}.{name}"
            yield from keys(each, definitions, f"{prefix}.{name}")


def fields(value, prefix):
    for each in value if isinstance(value, list) else ():
        yield from fields(each, prefix)
    for name, each in value.items() if isinstance(value, dict) else ():
        yield f"{prefix}.{name}"
        yield from fields(each, f"{prefix}.{name}")


def outputs(folder):
    sheet = ("--module", EXAMPLES / "iv/module.yaml")
    calls = {
        "iv": ("iv", "diagnose", EXAMPLES / "iv", *sheet),
        "el": ("el", "inspect", EXAMPLES / "el/roof-2.jpg", "--curves", EXAMPLES / "iv", *sheet),
    }
    for name, call in calls.items():
        arguments = map(str, (*call, "--json", "--out", folder / name))
        done = CliRunner().invoke(main, list(arguments), catch_exceptions=False)
        assert done.exit_code == 0, done.output
        yield from fields([json.loads(line) for line in done.stdout.splitlines()], name)
        for file in (folder / name).rglob("[!.]*.*"):
            label = file.relative_to(folder).as_posix()
            yield label
            if file.suffix == ".csv":
                header = next(csv.reader(file.read_text("utf-8-sig").splitlines()))
                yield from (f"{label}: {column}" for column in header)


def signatures():
    """A parameter that can be passed by position comes with its place."""
    from pvtriage.models.networks import blocks, cbam, pretrained, unet, vgg16

    public = {name: getattr(pvtriage, name) for name in pvtriage.__all__}
    public |= {"scoring.aupro": pvtriage.scoring.aupro, "Segmenter": Segmenter}
    public |= {
        f"Segmenter.{name}": method
        for name, method in inspect.getmembers(Segmenter, inspect.isroutine)
        if not name.startswith("_")
    }
    for part in (blocks, cbam, pretrained, unet, vgg16):
        public |= {
            f"{part.__name__}.{name}": each
            for name, each in vars(part).items()
            if not name.startswith("_") and getattr(each, "__module__", "") == part.__name__
        }
    for name, function in public.items():
        yield name
        if function is not pvtriage.PvtriageError:
            for place, each in enumerate(inspect.signature(function).parameters.values()):
                if each.kind != each.VAR_KEYWORD:
                    by = place if each.kind == each.POSITIONAL_OR_KEYWORD else "*"
                    yield f"{name}({by}: {each.name})"
    yield from (f"inspect(*: {name})" for name in Limits.model_fields)


def interface():
    source = "".join(file.read_text("utf-8") for file in PACKAGE.rglob("*.py"))
    schemas = {"params": Params.model_json_schema(), "set": ImageSet.model_json_schema()}
    with tempfile.TemporaryDirectory() as folder:
        found = {
            "flags": flags(main, "pvtriage"),
            "keys": [k for name, each in schemas.items() for k in keys(each, each["$defs"], name)],
            "outputs": outputs(Path(folder)),
            "python": signatures(),
            "variables": re.findall(r"PVTRIAGE_[A-Z]+", source),
        }
        return {kind: sorted(set(names)) for kind, names in found.items()}


if __name__ == "__main__":
    print(json.dumps(interface(), indent=0, ensure_ascii=False))
