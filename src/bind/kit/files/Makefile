# 1. Name your core's files here. They are shell words: *.sv works, and a name with spaces needs quotes.
SOURCES =

# 2. Connect the core in tb.sv, or in tb.vhd.
# 3. Type `make`. `make help` lists the simulators and settings, which can also be set here.

include generated/rules.mk
