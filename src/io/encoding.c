/* Turns a file's bytes into UTF-8 text, or says what else they are. */
#include "io/encoding.h"

#include <errno.h>
#include <iconv.h>
#include <string.h>

typedef struct {
    const char *bytes;
    size_t length;
    const char *name;
} Signature;

static const Signature MARKS[] = {{"\xFF\xFE\0\0", 4, "UTF-32LE"},
                                  {"\0\0\xFE\xFF", 4, "UTF-32BE"},
                                  {"\xFF\xFE", 2, "UTF-16LE"},
                                  {"\xFE\xFF", 2, "UTF-16BE"},
                                  {0}};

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

/* With no mark, UTF-16 shows in the zero halves of its digits, separators and line ends. */
static const char *guess_utf16(const Bytes *bytes) {
    const size_t size = MIN(bytes->size, 1024);
    size_t zeros[2] = {0};
    for (size_t i = 0; i < size; i++)
        zeros[i % 2] += !bytes->data[i];
    for (int half = 0; half < 2 && bytes->size % 2 == 0; half++)
        if (zeros[half] > MAX(size / 8, 1) && zeros[!half] <= zeros[half] / 16)
            return half ? "UTF-16LE" : "UTF-16BE";
    return NULL;
}

size_t character_length(const uint8_t *at, size_t left) {
    const size_t length = *at < 0x80   ? 1
                          : *at < 0xC2 ? 0
                          : *at < 0xE0 ? 2
                          : *at < 0xF0 ? 3
                          : *at < 0xF5 ? 4
                                       : 0;
    if (length > left)
        return 0;
    for (size_t i = 1; i < length; i++)
        if (at[i] >> 6 != 2)
            return 0;
    const bool is_excluded =
        length > 2 && ((*at == 0xE0 && at[1] < 0xA0) || (*at == 0xED && at[1] > 0x9F) ||
                       (*at == 0xF0 && at[1] < 0x90) || (*at == 0xF4 && at[1] > 0x8F));
    return is_excluded ? 0 : length;
}

static size_t utf8_prefix(const char *text, size_t size) {
    size_t at = 0;
    for (size_t step = 1; step && at < size; at += step) {
        uint64_t words[2] = {UINT64_MAX};
        if (size - at >= sizeof words)
            memcpy(words, text + at, sizeof words);
        step = (words[0] | words[1]) & 0x8080808080808080U
                   ? character_length((const uint8_t *)text + at, size - at)
                   : sizeof words;
    }
    return at;
}

static Status bad_byte(InputFile *file, size_t offset, const char *cause, const char *detail) {
    Text before = file->text;
    before.rest = (Span){file->bytes.data, offset + 1};
    for (Span line; next_raw_line(&before, &line);)
        continue;
    return bad_line(&before, "%s%s", cause, detail);
}

/* Converts `size` bytes, and returns how many are left at a fault. `out` has room enough. */
static size_t append_converted(iconv_t converter, char *from, size_t size, Bytes *out) {
    char *to = out->data + out->size;
    size_t room = out->capacity - out->size - 1;
    (void)iconv(converter, &from, &size, &to, &room);
    out->size = (size_t)(to - out->data);
    return size;
}

/* Files are pasted together from several sources, so UTF-8 stays wherever it is well formed. */
static void convert_stray_bytes(iconv_t converter, const Bytes *in, Bytes *out) {
    for (size_t at = 0; at < in->size; at++) {
        const size_t good = utf8_prefix(in->data + at, in->size - at);
        memcpy(out->data + out->size, in->data + at, good);
        out->size += good;
        at += good;
        if (at == in->size || !append_converted(converter, in->data + at, 1, out))
            continue;
        out->data[out->size++] = '\xC2'; /* Windows reads its five unassigned bytes as Latin-1 */
        out->data[out->size++] = in->data[at];
    }
}

static Status convert(InputFile *file, bool strays_only) {
    Context *context = file->text.context;
    iconv_t converter = iconv_open("UTF-8", file->encoding);
    if ((intptr_t)converter == -1)
        return errno == EINVAL ? fail(context, CCLP_ERROR_INPUT,
                                      "%s: the encoding '%s' is unknown; see iconv -l",
                                      file->text.name, file->encoding)
                               : out_of_memory(context);
    Bytes out = {0};
    size_t left = 0;
    const bool allocated = file->bytes.size < SIZE_MAX / 4 &&
                           VECTOR_RESERVE(out, 3 * file->bytes.size + 1) && out.data;
    if (allocated && strays_only)
        convert_stray_bytes(converter, &file->bytes, &out);
    else if (allocated)
        left = append_converted(converter, file->bytes.data, file->bytes.size, &out);
    (void)iconv_close(converter);
    VECTOR_FREE(file->bytes);
    file->bytes = out;
    TRY(check_memory(context, allocated));
    if (!left)
        return CCLP_OK;
    out.data[out.size] = '?';
    return bad_byte(file, out.size, "the text is damaged or cut short, or is not ", file->encoding);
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
    const char *binary = match(bytes, BINARIES), *chosen = file->text.context->options.encoding;
    if (binary)
        return bad_line(&file->text, "this is not a text file but %s", binary);
    file->encoding = match(bytes, MARKS) ? match(bytes, MARKS) : guess_utf16(bytes);
    if (file->encoding) {
        TRY(convert(file, false));
    } else if (utf8_prefix(bytes->data, bytes->size) < bytes->size) {
        file->encoding = chosen ? chosen : "Windows-1252";
        TRY(convert(file, !chosen));
    }
    drop_marks(bytes);
    bytes->size -= bytes->size && bytes->data[bytes->size - 1] == '\x1A'; /* DOS's end of file */
    file->text.rest = (Span){bytes->data, bytes->size};
    const char *zero = memchr(bytes->data, 0, bytes->size);
    return zero ? bad_byte(file, (size_t)(zero - bytes->data),
                           "a zero byte: this is not a text file", "")
                : CCLP_OK;
}
