" Settings for SPDL, the model language of Catena.
if exists('b:did_ftplugin')
  finish
endif
let b:did_ftplugin = 1

setlocal comments=s1:/*,mb:*,ex:*/,://,:# commentstring=//\ %s
let &l:include = '^\s*include'
compiler catena

let b:undo_ftplugin = 'setlocal comments< commentstring< include< makeprg< errorformat< | unlet! b:current_compiler'
