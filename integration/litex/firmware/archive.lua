-- Holds over 4 MiB of messages, and keeps replacing some at random, which leaves holes all over
-- the heap. Nothing printed depends on an address or a hash order.

local MESSAGES <const>, ROUNDS <const> = 2400, 3

local seed = 1
local function random(limit)
  seed = (seed * 1103515245 + 12345) & 0x7fffffff
  return (seed * limit >> 31) + 1
end

local text = ("malloc and free as hardware, with a worst case counted in cycles. "):rep(128)

-- Most bodies are short, and a few have several KiB.
local function message()
  local readings = {}
  for index = 1, random(4) do readings[index] = random(1000) end
  return { sender = "node " .. random(500), body = text:sub(1, random(random(7000))), readings = readings }
end

local archive = {}
for index = 1, MESSAGES do archive[index] = message() end

for round = 1, ROUNDS do
  for _ = 1, MESSAGES // 4 do archive[random(MESSAGES)] = message() end
  collectgarbage()
  assert(collectgarbage("count") > 4096, "the archive is too small")

  local letters, total = 0, 0
  for index = 1, MESSAGES do
    local entry = archive[index]
    assert(entry.body:byte(-1) == text:byte(#entry.body))
    letters, total = letters + #entry.sender + #entry.body, total + entry.readings[1]
  end
  print(("%d: %d messages of %d letters; readings total %d"):format(round, #archive, letters, total))
end
