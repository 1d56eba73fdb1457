// Runs the file SCRIPT, which is built into the program from the include path.

#include <lauxlib.h>
#include <lualib.h>
#include <stdbool.h>
#include <stdio.h>

#ifndef SCRIPT
#define SCRIPT "script.lua"
#endif

__asm__(".pushsection .rodata\nscript: .incbin \"" SCRIPT "\"\n.byte 0\n.popsection");
extern const char script[];

// All the standard libraries that need no operating system.
static const luaL_Reg libraries[] = {
    {LUA_GNAME, luaopen_base},        {LUA_COLIBNAME, luaopen_coroutine},
    {LUA_MATHLIBNAME, luaopen_math},  {LUA_STRLIBNAME, luaopen_string},
    {LUA_TABLIBNAME, luaopen_table},  {LUA_UTF8LIBNAME, luaopen_utf8},
};

static int run_script(lua_State *state) {
    for (size_t i = 0; i < sizeof libraries / sizeof *libraries; i++) {
        luaL_requiref(state, libraries[i].name, libraries[i].func, true);
        lua_pop(state, 1);
    }
    if (luaL_loadstring(state, script) != LUA_OK) return lua_error(state);
    lua_call(state, 0, 0);
    return 0;
}

static bool run_script_and_close(lua_State *state) {
    if (state == NULL) return puts("lua: not enough memory"), false;
    lua_pushcfunction(state, run_script);
    bool ran = lua_pcall(state, 0, 0, 0) == LUA_OK;
    if (!ran) printf("lua: %s\n", lua_isstring(state, -1) ? lua_tostring(state, -1) : "an error");
    lua_close(state);
    return ran;
}
