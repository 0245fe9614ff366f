from pathlib import Path

from pvtriage.project.fingerprints import write_fingerprints


def main() -> None:
    """Write down what code each stage runs, for DVC to watch."""
    write_fingerprints(Path())
