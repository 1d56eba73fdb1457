-- Holds over 4 MiB of messages, and replaces some at random, which leaves holes all over the heap.
-- Nothing printed depends on an address or a hash order.

local MESSAGES <const>, ROUNDS <const> = 1000, 2

local seed = 1
local function random(limit)
  seed = (seed * 1103515245 + 12345) & 0x7fffffff
  return (seed * limit >> 31) + 1
end

local text = ("malloc and free as hardware, with a worst case counted in cycles. "):rep(272)

-- Most bodies have a few KiB, and the longest 17.
local function message(number)
  return { number = number, body = text:sub(1, random(random(#text))) }
end

local archive = {}
for index = 1, MESSAGES do
  archive[index] = message(index)
  if index % 250 == 0 then print(index .. " messages") end
end

for round = 1, ROUNDS do
  for number = 1, MESSAGES // 8 do archive[random(MESSAGES)] = message(number) end
  collectgarbage()
  assert(collectgarbage("count") > 4096, "the archive is too small")

  local letters, total = 0, 0
  for index = 1, MESSAGES do
    local entry = archive[index]
    assert(entry.body:byte(-1) == text:byte(#entry.body))
    letters, total = letters + #entry.body, total + entry.number
  end
  print(("%d: %d letters, and numbers that total %d"):format(round, letters, total))
end
