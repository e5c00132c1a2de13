std = "lua54"
max_line_length = 110
exclude_files = { "build" }

-- Rules run without the libraries that reach outside the process.
files["templates"] = { not_globals = { "io", "os", "debug", "package", "dofile", "loadfile" } }
