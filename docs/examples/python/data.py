"""Rows in from CSV and SQLite, and out as tuples and as a data frame. Needs the pandas extra."""

import csv
import datetime
import sqlite3

import tabled

engine = tabled.Engine()
engine.consult_text("""
    :- table above/2.
    above(Boss, Name) :- reports_to(Name, Boss).
    above(Boss, Name) :- above(Boss, Middle), reports_to(Name, Middle).
""")
engine.add_facts("reports_to", csv.reader(["Bo,Ada", "Cy,Bo", "Di,Bo"]))

database = sqlite3.connect(":memory:")
engine.add_facts("salary", database.execute("values ('Bo', 70), ('Cy', 50), ('Di', 55)"))
database.close()

engine.add_facts("hired", [("Cy", datetime.date(2021, 3, 1))])  # a date passes through as a constant
print(list(engine.solve("above('Ada', Name), hired(Name, Day)").rows()))

engine.remove_facts("reports_to", [("Di", "Bo")])
frame = engine.solve("above(Boss, _Name), salary(_Name, Pay)").to_pandas()
print(frame.groupby("Boss")["Pay"].sum().to_dict())

# Output:
# [('Cy', datetime.date(2021, 3, 1))]
# {'Ada': 120, 'Bo': 50}
