int sum(const int *numbers, int *last, int count) {
  int total = 0;
  for (int i = 0; i < count; i++)
    total += numbers[i];
  last[0] = count;
  last[1] = total;
  return last[0] + total;
}
