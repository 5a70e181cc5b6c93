" Tries the plugin and the server in a real editor, and exits with status 1 if anything is amiss:
"   DESVC=target/debug/desvc nvim --headless --clean -n -S editors/neovim/test.vim

function! s:await(what, condition) abort
  if wait(120000, a:condition, 20) != 0
    throw 'never saw ' . a:what . ': ' . string(v:lua.vim.diagnostic.get(0))
  endif
endfunction

" Whether a diagnostic on the line that starts with `start` matches `pattern`.
function! s:marked(start, pattern) abort
  let l:found = v:lua.vim.diagnostic.get(0, {'lnum': search('^' . a:start, 'cnw') - 1})
  return match(map(l:found, 'v:val.message'), a:pattern) >= 0
endfunction

function! s:try() abort
  let l:folder = tempname() . ' größe'
  call system([g:desvc_command[0], 'new', l:folder])
  execute 'edit' fnameescape(l:folder . '/certs.des')
  call s:await('the proof', {-> s:marked('V =', 'proved') && s:marked('always', 'probability 1')})
  call assert_equal('desClause', synIDattr(synID(search('^V =', 'cnw'), 1, 1), 'name'))

  call setline(search('^V =', 'cw'), 'V = nn;')
  call s:await('the misspelling', {-> s:marked('V =', 'did you mean `n`')})
  call setline('.', 'V = n^2;')
  silent write
  call s:await('the counterexample', {-> s:marked('V =', 'lambda = ')})

  call search('^V =', 'cw')
  lua vim.lsp.buf.hover()
  call s:await('the drift', {-> winnr('$') > 1 && join(getbufline(winbufnr(2), 1, '$')) =~# 'lambda'})

  silent execute search('^// V does not', 'cw') . ',$delete'
  call s:await('what is missing', {-> s:marked('always', 'lacks')})
  lua vim.ui.select = function(items, _, choose) choose(items[2], 2) end; vim.lsp.buf.code_action()
  call s:await('a time bound', {-> search('^W =', 'cnw') > 0})

  call search('^assume \zslambda', 'w')
  lua vim.lsp.buf.definition()
  call s:await('the model', {-> expand('%:t') ==# 'model.des' && getline('.') =~# '^param lambda'})
endfunction

let g:desvc_command = [exepath(empty($DESVC) ? 'desvc' : $DESVC), 'lsp']
let &runtimepath .= ',' . expand('<sfile>:p:h')
runtime ftdetect/des.vim
try
  call s:try()
catch
  call add(v:errors, v:exception)
endtry
call writefile(empty(v:errors) ? ['', 'ok'] : v:errors, '/dev/stderr', 'a')
execute empty(v:errors) ? 'quitall!' : 'cquit!'
