# The particulars of an invented delivery, for docs/accept-a-delivery.md.
customer: Example Solar Ltd
site: Warehouse 3
report_number: R-014
inspector: Inspector 1
lot: {size: 20, level: I, aql: 4.0}
