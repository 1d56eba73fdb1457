// For registers.svh: a bus on which an access stays at the pins until the edge on which it ends.
// It needs access_open, access_ends, access_writes, access_offset, access_data and access_strobes.

wire read_open = access_open && !access_writes;
wire read_shows = running && access_ends && !access_writes;
wire `OFFSET read_offset = access_offset & ~64'd3;
reg wrote = 0, read_ended = 0;
reg `OFFSET write_offset = 0;
reg [31:0] write_data = 0;
reg [3:0] write_strobes = 0;
wire `OFFSET ended_offset = write_offset;
always @(posedge clk) begin
  {wrote, read_ended} <= {running && access_ends && access_writes, read_shows};
  {write_offset, write_data, write_strobes} <= {read_offset, access_data, access_strobes};
end
