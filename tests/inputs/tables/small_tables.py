"""Small tables of the kinds that people have, and a way to read one under typed flags."""

import re
import shlex

import click

from matchbench.cli import reading
from matchbench.inputs.problem import for_library
from matchbench.inputs.read import read_instance
from matchbench.support.errors import in_flags
from tests.inputs.packing import workbook

PAIRS = "source,target,weight"
JOBS = [["Al", 4, 9, 7], ["Bo", 8, 3, 6], ["Cy", 5, 8, 2]]
DAYS = [[None, "Mon", "Tue", "Wed"], ["Ann", 1, 4, 9], ["Bob", 2, 8, 9], ["Cy", 7, 8, 3]]
TRADES = [None, "paint", "weld", "pack"]

_TEXTS = {  # a slash ends a line
    "costs": ",paint,weld,pack/Al,4,9,7/Bo,8,3,6/Cy,5,8,2",
    "first column counts": "1,7,9/2,8,4/3,5,6",
    "id, age, weight": "id,age,weight/m1,31,70.5/m2,45,82.0/m3,32,71.0/m4,58,64.2/m5,44,83.1/"
    "m6,59,65.0",
    "line": "0,1,2,3/1,0,1,2/2,1,0,1/3,2,1,0",
    "numbered columns": "team,1,2,3/red,7,9,8/blue,6,5,9/green,9,8,4/grey,8,7,6",
    "one covariate": "id,pscore/A,0.11/B,0.52/C,0.13/D,0.55",
    "patients": "patient,age,bmi/1001,30,22.5/1002,61,31.0/2001,31,22.9/2002,60,30.4",
    "charts": "chart,age,bmi/1001,30,22.5/1002,61,31.0/2001,31,22.9/2002,60,30.4",
    "rownames": "rownames,age,bmi/1,30,22.5/2,61,31.0/3,31,22.9/4,60,30.4",
    "ratings": "from,to,score/A,B,10/B,A,0/C,D,10/D,C,0/A,C,8/C,A,8/B,D,8/D,B,8",
    "remarks": "Worker,Paint,Weld,Drill,Remarks/Ann,4.5,2.25,8,checked/Bob,3,7.5,5.5,/"
    "Cy,6,1.5,9.25,part time",
    "roads": ",A,B,C,D/A,0,12,30,41/B,13,0,22,35/C,30,21,0,10/D,40,35,11,0",
    "staff": "employee,paint,weld,pack/11,40,55,62/12,48,41,70/15,66,58,45/17,52,60,59",
    "standings": "name,rating,score/Al,1900,3/Bo,1850,3/Cy,1700,2/Di,1650,2/Ed,1500,1/Fa,1400,1",
    "stops": "Stop1,Stop2,Route,Length (km)/A1,A2,red,0.5/A2,A3,red,1.25/A3,B1,blue,0.75/"
    "B1,B2,blue,2/B2,A1,green,1.5/B2,B3,blue,0.25",
    "supply and demand": ",Lyon,Nice,Metz,Supply/North,14,25,19,10/South,22,12,27,15/"
    "East,18,24,13,12/Demand,9,16,12,",
    "two spellings": f"{PAIRS}/Ann,Bob,4/ANN,Cy,1/Bob,Di,2/Cy,Di,5/Ann,Di,3",
    "whole covariates": "id,sleep,noise,tidy/A,3,3,2/B,2,4,2/C,2,2,5/D,4,2,1",
    "worker, job": "worker,job,cost/1,1,1/1,2,8/1,3,9/2,1,7/2,2,2/2,3,9/3,1,8/3,2,6/3,3,3",
    "orlib": "4/7 3 9 5 2 8 6 4/9 1 5 7 3 6 2 8",
}
TABLES = {name: text.replace("/", "\n").encode() + b"\n" for name, text in _TEXTS.items()} | {
    "title": workbook([["Costs of the week"], [], *([None, *row] for row in DAYS)]),
    "merged cost": workbook([DAYS[0], ["Ann", 1, None, 9], *DAYS[2:]], merged=["B2:C2"]),
    "merged headers": workbook(
        [["Hours per job"], [None, None, "Job"], [None, *TRADES], *(["Worker", *j] for j in JOBS)],
        merged=["C2:E2", "A4:A6"],
    ),
    "solver sheet": workbook(
        [
            *(["Costs"], TRADES, *JOBS, [], ["Choice"], [*TRADES, "Total"]),
            *(["Al", 1, 0, 0, 1], ["Bo", 0, 1, 0, 1], ["Cy", 0, 0, 1, 1]),
        ]
    ),
}
TABLES["stops"] = TABLES["stops"].rstrip()

_FLAG = r"--no-header|--header|--standardize|--[a-z]+ (?:'[^']+'|[\w:,-]*\w)"


@click.command()
@reading.flags
def _keywords(**options):
    return reading.keywords(options)


def keywords_of(flags):
    """What the commands make of some typed flags."""
    return _keywords.main(shlex.split(flags), standalone_mode=False)


def advised(message):
    """Each run of flags in a message, as a user would copy it."""
    return re.findall(rf"(?:{_FLAG})(?: (?:{_FLAG}))*", message)


def problem_of(folder, table, flags=""):
    """A table, given by its name or as text with slashes, under some flags."""
    content = table if isinstance(table, bytes) else TABLES.get(table)
    (path := folder / "f").write_bytes(content or table.replace("/", "\n").encode() + b"\n")
    return for_library(read_instance(path, **keywords_of(flags)), in_flags)
