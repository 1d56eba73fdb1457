// hwalloc.h for SystemVerilog. Link the simulation with libhwalloc_c. An error ends it with $fatal.

package hwalloc_pkg;
  typedef enum int unsigned {
    ALLOC = 0, FREE = 1, INIT = 2, SIZE = 4, RESIZE = 5, ALIGNED = 6, RETAIN = 7, MARK = 8, SWEEP = 9,
    EXTENT = 10, LARGEST = 11
  } op_e;
  typedef enum int {OK, OUT_OF_MEMORY, BAD_REQUEST, BAD_ADDRESS} status_e;

  import "DPI-C" function string hwalloc_error();
  import "DPI-C" function chandle hwalloc_reference_new(string options);
  import "DPI-C" function chandle hwalloc_reference_of_verilog(string path);
  import "DPI-C" function void hwalloc_reference_free(chandle handle);
  import "DPI-C" function int hwalloc_reference_request(
    chandle handle, int unsigned op, int unsigned size, int unsigned addr, output int unsigned answer
  );
  import "DPI-C" function chandle hwalloc_model_new(string options);
  import "DPI-C" function chandle hwalloc_model_of_verilog(string path);
  import "DPI-C" function void hwalloc_model_free(chandle handle);
  import "DPI-C" function int hwalloc_model_pin(chandle handle, string name);
  import "DPI-C" function int hwalloc_model_set(chandle handle, int pin, longint unsigned value);
  import "DPI-C" function int hwalloc_model_tick(chandle handle);
  import "DPI-C" function int hwalloc_model_get(chandle handle, int pin, output longint unsigned value);

  function automatic void check(int result);
    if (result < 0) $fatal(1, "hwalloc: %s", hwalloc_error());
  endfunction

  // The answers that a core must give. Give it the options of `hwalloc generate`, or a generated file.
  class Reference;
    local chandle handle;

    function new(string options = "", string verilog = "");
      if (verilog == "") handle = hwalloc_reference_new(options);
      else handle = hwalloc_reference_of_verilog(verilog);
      check(handle == null ? -1 : 0);
    endfunction

    function status_e request(int unsigned op, int unsigned size, int unsigned addr, output int unsigned answer);
      int status = hwalloc_reference_request(handle, op, size, addr, answer);
      check(status);
      return status_e'(status);
    endfunction

    function void free();
      hwalloc_reference_free(handle);
      handle = null;
    endfunction
  endclass

  // A core, pin for pin. Set its inputs, tick, and get the outputs that this edge saw.
  class Model;
    local chandle handle;

    function new(string options = "", string verilog = "");
      if (verilog == "") handle = hwalloc_model_new(options);
      else handle = hwalloc_model_of_verilog(verilog);
      check(handle == null ? -1 : 0);
    endfunction

    local function int pin(string name);
      int number = hwalloc_model_pin(handle, name);
      check(number);
      return number;
    endfunction

    function void set(string name, longint unsigned value);
      check(hwalloc_model_set(handle, pin(name), value));
    endfunction

    function void tick();
      check(hwalloc_model_tick(handle));
    endfunction

    function longint unsigned get(string name);
      longint unsigned value;
      check(hwalloc_model_get(handle, pin(name), value));
      return value;
    endfunction

    function void free();
      hwalloc_model_free(handle);
      handle = null;
    endfunction
  endclass
endpackage
