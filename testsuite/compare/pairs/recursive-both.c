/* Two recursions over a tree. The twin goes left twice. */
struct tree { struct tree *left, *right; unsigned weight; };

unsigned f(const struct tree *tree)
{
#if OLD
  if (!tree)
    return 0;
  unsigned left = f(tree->left);
  unsigned right = f(tree->right);
  return left + right + tree->weight;
#else
  unsigned total = 0;
  if (tree) {
    total += f(tree->left);
    total += f(WRONG ? tree->left : tree->right);
    total += tree->weight;
  }
  return total;
#endif
}
