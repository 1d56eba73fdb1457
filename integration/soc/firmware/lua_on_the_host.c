// The same Lua and the same script, for the output that the SoC must match.

#include "lua_script.h"

int main(void) { return !run_script_and_close(luaL_newstate()); }
