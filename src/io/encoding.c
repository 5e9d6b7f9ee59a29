/* Turns a file's bytes into UTF-8 text, or says what else they are. */
#include "io/encoding.h"

#include <errno.h>
#include <iconv.h>
#include <string.h>
#include <utf8proc.h>

typedef struct {
    const char *bytes;
    size_t length;
    const char *name;
} Signature;

#define USE_PYTHON "the command that pip install 'cclp[tables]' gives reads it"
static const Signature BINARIES[] = {
    {"PAR1\x15", 5, "Parquet; " USE_PYTHON},
    {"ARROW1\0", 7, "Feather; " USE_PYTHON},
    {"PK\3\4", 4,
     "a zip archive or a workbook; unpack it, or save it as CSV; if it is xlsx, " USE_PYTHON},
    {"\xD0\xCF\x11\xE0", 4, "a workbook; save it as CSV"},
    {"BZh91AY", 7, "bzip2 data; pipe it through bzcat"},
    {"\3757zXZ", 5, "xz data; pipe it through xzcat"},
    {"\x28\xB5\x2F\xFD", 4, "zstd data; pipe it through zstdcat"},
    {"\x93NUMPY", 6, "a NumPy array; save it as text, or use the Python package"},
    {0}};

static const char *match(const Bytes *bytes, const Signature *signature) {
    for (; signature->name; signature++)
        if (bytes->size >= signature->length &&
            memcmp(bytes->data, signature->bytes, signature->length) == 0)
            break;
    return signature->name;
}

size_t character_length(Span text) {
    const utf8proc_ssize_t length = utf8proc_iterate((const utf8proc_uint8_t *)text.text,
                                                     (utf8proc_ssize_t)text.length, &(int32_t){0});
    return (size_t)MAX(length, 0);
}

size_t text_prefix(Span text) {
    const size_t size = strnlen(text.text, text.length);
    size_t at = 0;
    for (size_t step = 1; step && at < size; at += step) {
        uint64_t words[2] = {UINT64_MAX};
        if (size - at >= sizeof words)
            memcpy(words, text.text + at, sizeof words);
        const bool is_ascii = !((words[0] | words[1]) & 0x8080808080808080U);
        step = is_ascii ? sizeof words : character_length(span_after(text, at));
    }
    return at;
}

static Text at_byte(const InputFile *file, size_t offset) {
    Text before = file->text;
    before.rest = (Span){file->bytes.data, offset + 1};
    for (Span line; next_raw_line(&before, &line);)
        continue;
    return before;
}

static Status convert(InputFile *file, const char *encoding) {
    Context *context = file->text.context;
    iconv_t converter = iconv_open("UTF-8", encoding);
    if ((intptr_t)converter == -1)
        return errno == EINVAL ? fail(context, CCLP_ERROR_INPUT,
                                      "%s: the encoding '%s' is unknown; see iconv -l",
                                      file->text.name, encoding)
                               : out_of_memory(context);
    Bytes out = {0};
    size_t left = file->bytes.size, room = 3 * left;
    const bool allocated = VECTOR_RESERVE(out, room + 1) && out.data;
    if (allocated) {
        char *from = file->bytes.data, *to = out.data;
        (void)iconv(converter, &from, &left, &to, &room);
        out.size = (size_t)(to - out.data);
        *to = '?';
    }
    (void)iconv_close(converter);
    VECTOR_FREE(file->bytes);
    file->bytes = out;
    TRY(check_memory(context, allocated));
    if (!left)
        return CCLP_OK;
    const Text fault = at_byte(file, out.size);
    return bad_line(&fault, "the text is damaged or cut short, or is not %s", encoding);
}

/* Drops the byte-order marks that start lines, as in files joined by cat. */
static void drop_marks(Bytes *bytes) {
    const char *first = memchr(bytes->data, '\xEF', bytes->size);
    if (!first)
        return;
    size_t kept = (size_t)(first - bytes->data);
    for (size_t at = kept; at < bytes->size;)
        if (bytes->size - at >= 3 && memcmp(bytes->data + at, "\xEF\xBB\xBF", 3) == 0 &&
            (!kept || bytes->data[kept - 1] == '\n' || bytes->data[kept - 1] == '\r'))
            at += 3;
        else
            bytes->data[kept++] = bytes->data[at++];
    bytes->size = kept;
}

Status decode_input(InputFile *file) {
    Bytes *bytes = &file->bytes;
    const char *binary = match(bytes, BINARIES), *encoding = file->text.context->options.encoding;
    if (binary)
        return bad_line(&file->text, "this is not a text file but %s", binary);
    if (encoding && text_prefix((Span){bytes->data, bytes->size}) < bytes->size)
        TRY(convert(file, encoding));
    drop_marks(bytes);
    bytes->size -= bytes->size && bytes->data[bytes->size - 1] == '\x1A'; /* DOS's end of file */
    const Span text = file->text.rest = (Span){bytes->data, bytes->size};
    const size_t valid = text_prefix(text);
    if (valid == text.length)
        return CCLP_OK;
    const Text fault = at_byte(file, valid);
    if (memchr(text.text, 0, text.length))
        return bad_line(&fault,
                        "this is not a text file, or it needs an option such as --encoding UTF-16");
    return doubt(&fault, "the text is not UTF-8; name what it is, as in --encoding Windows-1252");
}
