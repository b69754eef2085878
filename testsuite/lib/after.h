/* False before the pass of plant.cc and true after it, so that one function can hold both sides of a
   pair. */
#define AFTER ({ int mark_ = 0x5eed; mark_ != 0x5eed; })
#define EITHER(before, after) (AFTER ? (after) : (before))
