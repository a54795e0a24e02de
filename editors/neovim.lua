-- Goal models in Neovim 0.11 or later.
vim.filetype.add({ extension = { cgm = "cgm" } })

local function attach(_, buffer)
  vim.bo[buffer].commentstring = "// %s"
  vim.lsp.inlay_hint.enable(true, { bufnr = buffer })
  if vim.lsp.codelens.enable then
    vim.lsp.codelens.enable(true, { bufnr = buffer })
  end
end

local function show_results(_, status)
  local filter = { bufnr = vim.uri_to_bufnr(status.uri) }
  -- Neovim may not draw new hints for a text that has not changed, so they start afresh.
  if vim.lsp.inlay_hint.is_enabled(filter) then
    vim.lsp.inlay_hint.enable(false, filter)
    vim.lsp.inlay_hint.enable(true, filter)
  end
  -- Before 0.12, lenses are fetched only on demand.
  if not vim.lsp.codelens.enable then
    vim.lsp.codelens.refresh(filter)
  end
end

vim.lsp.config("cgm", {
  cmd = { "cgm-lsp" },
  filetypes = { "cgm" },
  root_markers = { ".git" },
  settings = { cgm = { timeout = 10 } },
  on_attach = attach,
  handlers = { ["cgm/status"] = show_results },
})
vim.lsp.enable("cgm")
