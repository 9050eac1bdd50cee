"""Reading and writing files. All text comes in through `text`, and all namelists through `namelist`."""
