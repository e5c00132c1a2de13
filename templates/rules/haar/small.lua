-- One point, or two.
return require("lib.binary").small()
