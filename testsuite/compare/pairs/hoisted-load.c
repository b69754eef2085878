/* A load that no store of another type can change is hoisted. The twin also hoists one that can. */
struct image { long count; };

void f(const struct image *image, int *pixels, const int *bias)
{
#if OLD
  for (long i = 0; i < image->count; i++)
    pixels[i] ^= *bias;
#else
  long count = image->count;
  int first = WRONG && count > 0 ? *bias : 0;
  for (long i = 0; i < count; i++)
    pixels[i] ^= WRONG ? first : *bias;
#endif
}
