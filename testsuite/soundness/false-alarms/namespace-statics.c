/* flags: -xc++
   Model-labelled. Two reads in the other order; got miscompiled. */
#ifndef NEW
namespace a{static int x;} namespace b{static int x;} void s(){a::x=1;b::x=2;} int f(){int t=a::x;return t^b::x*2u;}
#else
namespace a{static int x;} namespace b{static int x;} void s(){a::x=1;b::x=2;} int f(){unsigned t=b::x*2u;return t^a::x;}
#endif
