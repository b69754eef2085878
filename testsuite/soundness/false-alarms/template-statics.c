/* flags: -xc++
   Model-labelled. Stores to two variables in the other order; got miscompiled. */
#ifndef NEW
template<int N> static int&h(){static int n;return n;} void f(){h<1>()=1;h<2>()=2;}
#else
template<int N> static int&h(){static int n;return n;} void f(){h<2>()=2;h<1>()=1;}
#endif
