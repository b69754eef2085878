/* gcc: 11 12
   flags: -O2
   function: send
   pass: lim
   kind: wrong-event
   needs: loop volatile */

/* The store to `sent` is moved out of the loop, and the last one to `port` is made again with it. */
volatile int port;
int sent;

void send(int count)
{
  for (int i = 0; i < count; i++) {
    sent++;
    port = i;
  }
}
