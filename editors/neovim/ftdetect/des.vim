autocmd BufRead,BufNewFile *.des set filetype=des
