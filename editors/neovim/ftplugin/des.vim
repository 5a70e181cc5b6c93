" Attaches the buffer to `desvc lsp`. One server takes all files, so a certificate sees its model's edits.
setlocal commentstring=//\ %s omnifunc=v:lua.vim.lsp.omnifunc

let s:config = {'name': 'desvc', 'cmd': get(g:, 'desvc_command', ['desvc', 'lsp'])}
if has('nvim-0.8')
  call v:lua.vim.lsp.start(extend(s:config, {'root_dir': '/'}))
else
  if !exists('s:client')
    let s:client = v:lua.vim.lsp.start_client(s:config)
  endif
  call v:lua.vim.lsp.buf_attach_client(0, s:client)
endif
