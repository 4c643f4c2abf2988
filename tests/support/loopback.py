"""Prints the path of a pseudo-terminal that sends back whatever it is sent, until it is stopped."""
import os
import tty

master, slave = os.openpty()
tty.setraw(slave)
print(os.ttyname(slave), flush=True)

while True:
    os.write(master, os.read(master, 4096))
