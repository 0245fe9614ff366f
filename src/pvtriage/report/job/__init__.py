"""The one report on a whole job, which a person signs."""
