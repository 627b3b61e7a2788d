-- Neovim's own choice for *.g is pccts.
vim.filetype.add({ extension = { g = "grammar", atg = "grammar", ATG = "grammar" } })
