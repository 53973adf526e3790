" Not setfiletype: a model that starts with a # comment is already taken for a conf file.
autocmd BufNewFile,BufRead *.spdl,*.SPDL setlocal filetype=spdl
