-- An array, one axis after another.
return require("lib.binary").rowcol(require("problems.haar"))
