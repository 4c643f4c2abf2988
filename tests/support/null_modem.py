"""Prints the paths of two pseudo-terminals, and copies between them until it is stopped."""
import os
import select
import tty

ends = [os.openpty(), os.openpty()]
for _, slave in ends:
    tty.setraw(slave)
print(*(os.ttyname(slave) for _, slave in ends), flush=True)

one, other = (master for master, _ in ends)
while True:
    for source in select.select([one, other], [], [])[0]:
        os.write(other if source == one else one, os.read(source, 4096))
