std = "lua54"
max_line_length = 120
read_globals = { "catena" }
-- These two replace parts of the standard library.
files["lua/catena/boot.lua"] = { globals = { "_G", "package" } }
files["lua/catena/sandbox.lua"] = { globals = { "_G", "package", "string" } }
