files:
  - match: sap-mb51-*
    movement_types:
      Z21: issue
  - match: workshop-*.csv
    columns:
      date: Booked
      part: Ref
      quantity: Pcs
      type: Code
    constants:
      site: Workshop
    movement_types:
      OUT: issue
      BACK: return
      LOAN: ignore
    sign: negative
    date_order: dmy
