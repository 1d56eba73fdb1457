  // The live blocks, in minimum blocks from the base, as a treap. Node n has the children link[2n] and
  // link[2n + 1]; link[0] is the root, and 0 is no node.
  reg [32:0] starts [1:MOST_LIVE], units [1:MOST_LIVE];
  reg [31:0] counts [1:MOST_LIVE];  // 0 if it is not known.
  integer marks [1:MOST_LIVE];      // The last collection that kept it.
  reg [31:0] ranks [0:MOST_LIVE];   // No node has a higher one than its parent.
  integer link [0:2*MOST_LIVE+1];
  integer nodes_used, spare_node;

  task clear_blocks;
    {link[0], nodes_used, spare_node} = 0;
  endtask

  function [32:0] end_of(input integer node);
    end_of = starts[node] + units[node];
  endfunction

  // The first block that starts at `offset` or later; or, with `earlier`, the last that starts before it.
  function integer nearest(input [32:0] offset, input earlier);
    integer node;
    begin
      nearest = 0;
      for (node = link[0]; node != 0; node = link[2*node + (starts[node] < offset)])
        if ((starts[node] < offset) == earlier) nearest = node;
    end
  endfunction

  function integer block_at(input [32:0] offset);
    begin
      block_at = nearest(offset, 0);
      if (block_at != 0) if (starts[block_at] != offset) block_at = 0;
    end
  endfunction

  // A live block that has any of these minimum blocks.
  function integer overlap(input [32:0] offset, input [32:0] length);
    begin
      overlap = nearest(offset + length, 1);
      if (overlap != 0) if (end_of(overlap) <= offset) overlap = 0;
    end
  endfunction

  task insert(input [32:0] offset, input [32:0] length, input integer mark);
    integer fresh, place, rest, low, high;
    if (spare_node == 0 && nodes_used == MOST_LIVE) fail("the checker holds too many blocks: raise its parameter MOST_LIVE");
    else begin
      fresh = spare_node != 0 ? spare_node : nodes_used + 1;
      if (spare_node != 0) spare_node = link[2*fresh];
      else nodes_used = fresh;
      starts[fresh] = offset;
      units[fresh] = length;
      counts[fresh] = 1;
      ranks[fresh] = fresh * 32'h9e3779b1;
      marks[fresh] = mark;
      place = 0;
      while (link[place] != 0 && ranks[link[place]] > ranks[fresh]) place = 2*link[place] + (starts[link[place]] < offset);
      rest = link[place];
      link[place] = fresh;
      low = 2*fresh;
      high = low + 1;
      while (rest != 0)
        if (starts[rest] < offset) begin
          link[low] = rest;
          low = 2*rest + 1;
          rest = link[low];
        end else begin
          link[high] = rest;
          high = 2*rest;
          rest = link[high];
        end
      link[low] = 0;
      link[high] = 0;
    end
  endtask

  task remove(input integer node);
    integer place, low, high;
    begin
      place = 0;
      while (link[place] != node) place = 2*link[place] + (starts[link[place]] < starts[node]);
      low = link[2*node];
      high = link[2*node + 1];
      while (low != 0 && high != 0)
        if (ranks[low] > ranks[high]) begin
          link[place] = low;
          place = 2*low + 1;
          low = link[place];
        end else begin
          link[place] = high;
          place = 2*high;
          high = link[place];
        end
      link[place] = low + high;
      link[2*node] = spare_node;
      spare_node = node;
    end
  endtask
