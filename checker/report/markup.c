#include "checker/report/summary.h"

#include <stdarg.h>
#include <string.h>

/* XML has no way to write most control characters, nor U+FFFE and U+FFFF. */
void markup_print(FILE *out, Span text) {
  static const char special[] = "<>&\"'";
  static const char *const entities[] = {"&lt;", "&gt;", "&amp;", "&quot;", "&#39;"};
  for (size_t i = 0; i < text.size; i++) {
    unsigned char byte = text.data[i];
    const char *found = memchr(special, byte, sizeof special - 1);
    bool is_no_character = text.size - i >= 3 && memcmp(text.data + i, "\xef\xbf", 2) == 0 &&
                           (unsigned char)text.data[i + 2] >= 0xbe;
    if (found)
      fputs(entities[found - special], out);
    else if (is_no_character || (byte < ' ' && byte != '\n' && byte != '\t'))
      fputs("\xef\xbf\xbd", out);
    else
      fputc(byte, out);
    i += is_no_character ? 2 : 0;
  }
}

void markup_format(FILE *out, const char *format, ...) {
  va_list args;
  va_start(args, format);
  for (; *format; format++) {
    if (*format != '%' || *++format == '%') {
      fputc(*format, out);
    } else if (*format == 'd') {
      fprintf(out, "%ld", va_arg(args, long));
    } else if (*format == 'f') {
      fprintf(out, "%.1f", va_arg(args, double));
    } else {
      const char *text = va_arg(args, const char *);
      markup_print(out, (Span){text, strlen(text)});
    }
  }
  va_end(args);
}
