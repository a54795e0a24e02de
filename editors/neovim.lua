-- Goal models in Neovim. Colours need Neovim 0.9 or later, and inlay hints 0.10.
vim.api.nvim_create_autocmd({ "BufRead", "BufNewFile" }, {
  pattern = "*.cgm",
  callback = function(event)
    vim.bo.filetype = "cgm"
    vim.bo.commentstring = "// %s"
    vim.g.cgm_client = vim.lsp.get_client_by_id(vim.g.cgm_client or -1) and vim.g.cgm_client
      or vim.lsp.start_client({ name = "cgm", cmd = { "cgm-lsp" }, root_dir = vim.fn.getcwd() })
    vim.lsp.buf_attach_client(event.buf, vim.g.cgm_client)
    if vim.lsp.inlay_hint then
      vim.lsp.inlay_hint.enable(true, { bufnr = event.buf })
    end
  end,
})
