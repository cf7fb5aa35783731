# BSD's make reads this file first.
.error The Makefile needs GNU make: type gmake in place of make
