" :make runs `catena lint` on the model at hand.
if exists('current_compiler')
  finish
endif
let current_compiler = 'catena'

CompilerSet makeprg=catena\ lint\ --byte-columns\ %:S
CompilerSet errorformat=%f:%l:%c:\ %trror:\ %m,%f:%l:%c:\ %tarning:\ %m,%f:%l:%c:\ %tote:\ %m
