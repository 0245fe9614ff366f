"""From the files of tracers, spreadsheets and people to curves."""
