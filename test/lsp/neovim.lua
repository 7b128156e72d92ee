-- Edits src/lib.rs as a user would, and prints what Neovim then holds, as JSON.
local buffer = vim.api.nvim_get_current_buf()
local seen = {}

local function await(codes)
  local shown
  vim.wait(120000, function()
    shown = vim.diagnostic.get(buffer)
    return table.concat(vim.tbl_map(function(each) return each.code or each.user_data.lsp.code end, shown), ' ') == codes
  end, 20)
  return vim.tbl_map(function(each)
    return vim.api.nvim_buf_get_text(buffer, each.lnum, each.col, each.end_lnum, each.end_col, {})[1]
  end, shown)
end

local function ask(method, parameters)
  local _, response = next(vim.lsp.buf_request_sync(buffer, 'textDocument/' .. method, parameters, 120000))
  return response.result
end

local function session()
  seen.opened = await('macro-not-in-scope')

  vim.fn.search('kib!')
  local range = vim.lsp.util.make_range_params(0, 'utf-16')
  range.context = { diagnostics = {} }
  vim.lsp.util.apply_workspace_edit(ask('codeAction', range)[1].edit, 'utf-16')
  seen.fixed = await('')

  vim.fn.search('kib!')
  local position = vim.lsp.util.make_position_params(0, 'utf-16')
  seen.hover = ask('hover', position).contents.value
  seen.definition = vim.uri_to_fname(ask('definition', position)[1].uri)

  vim.cmd('normal! Gofn typed() { "🦀"; absent!(); }')
  seen.typed = await('undefined-macro')

  vim.fn.writefile({ '[rules]', 'undefined-macro = "off"' }, 'macroscope.toml')
  seen.configured = await('')
end

local isDone, failure = pcall(session)
io.stdout:write(vim.fn.json_encode(isDone and seen or { failure = failure, seen = seen }))
vim.cmd('qall!')
