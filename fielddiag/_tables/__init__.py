"""Reading users' CSV files, workbooks and EPANET networks."""
