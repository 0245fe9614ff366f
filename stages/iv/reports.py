from pvtriage.files import atomic_folder
from pvtriage.iv.diagnosis.store import read_diagnoses
from pvtriage.report.iv.folder import write_reports
from pvtriage.report.iv.results import Result
from pvtriage.settings.iv_reports import ReportSettings
from stages.iv import paths
from stages.params import param


def main() -> None:
    """Write what `pvtriage iv diagnose --out` writes, for the curves that were diagnosed."""
    results = [Result(diagnosis) for diagnosis in read_diagnoses(paths.DIAGNOSES)]
    with atomic_folder(paths.REPORTS) as folder:
        write_reports(results, folder, param("iv.reports", ReportSettings))
