/* GCC 12.2 turns this into a 16-bit rotation, which it is only while amount < 16. */
unsigned short spin(unsigned short word, unsigned amount)
{
  unsigned wide = word;
  return (wide >> (-amount & 15)) | (wide << amount);
}
