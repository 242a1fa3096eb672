"""The endings of the files that `rps import` reads."""

XML = (".xml", ".pmxml", ".mspdi")
SHEETS = (".csv", ".tsv", ".txt")
WORKBOOKS = (".xlsx", ".xlsm")
ONLY_IMPORTED = (
    *(*XML, ".xer", ".mpp", ".mpt", ".mpx", ".mpd", ".pp", ".ppx", ".prx", ".stx", ".sdef"),
    *(".sp", ".fts", ".gan", ".gnt", ".planner", ".pod", ".pc", ".pep", ".cdpx", ".cdpz"),
)
"""Those that are never project files. MPXJ reads all but XML and XER."""
