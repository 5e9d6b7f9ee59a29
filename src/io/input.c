#include "io/file.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>
#include <zlib.h>

enum { READ_CHUNK = 1 << 20 };

static Status read_all(InputFile *file, gzFile stream) {
    Context *context = file->text.context;
    for (;;) {
        if (!VECTOR_RESERVE(file->bytes, file->bytes.size + READ_CHUNK))
            return out_of_memory(context);
        const int count = gzread(stream, file->bytes.data + file->bytes.size, READ_CHUNK);
        if (count > 0) {
            file->bytes.size += (size_t)count;
            continue;
        }
        int code = Z_OK;
        (void)gzerror(stream, &code);
        if (code == Z_OK)
            return CCLP_OK;
        if (code == Z_MEM_ERROR)
            return out_of_memory(context);
        return fail(context, CCLP_ERROR_INPUT, "%s: %s", file->text.name,
                    code == Z_ERRNO ? strerror(errno) : "the gzip data is damaged or cut short");
    }
}

static size_t encode_utf8(uint32_t point, char *out) {
    static const uint8_t LEAD[] = {0, 0xC0, 0xE0, 0xF0};
    const int tail = (point >= 0x80) + (point >= 0x800) + (point >= 0x10000);
    out[0] = (char)(LEAD[tail] | point >> 6 * tail);
    for (int i = 1; i <= tail; i++)
        out[i] = (char)(0x80 | (point >> 6 * (tail - i) & 0x3F));
    return (size_t)tail + 1;
}

static Status decode_utf16(InputFile *file, bool big_endian) {
    const uint8_t *bytes = (const uint8_t *)file->bytes.data;
    const size_t size = file->bytes.size;
    if (size % 2)
        return bad_line(&file->text, "the UTF-16 text is cut short");
    char *decoded = malloc(size * 2);
    if (!decoded)
        return out_of_memory(file->text.context);
    size_t length = 0;
    uint32_t high = 0;
    for (size_t i = 2; i < size; i += 2) {
        const uint32_t unit = (uint32_t)bytes[i + !big_endian] << 8 | bytes[i + big_endian];
        const bool opens_pair = unit >> 10 == 0x36;
        if (!opens_pair)
            length += encode_utf8(high ? 0x10000 + ((high & 0x3FF) << 10) + (unit & 0x3FF) : unit,
                                  decoded + length);
        high = opens_pair ? unit : 0;
    }
    free(file->bytes.data);
    file->bytes.data = decoded;
    file->bytes.size = file->bytes.capacity = length;
    return CCLP_OK;
}

static bool starts_with(const InputFile *file, const char *mark) {
    return file->bytes.size >= strlen(mark) && memcmp(file->bytes.data, mark, strlen(mark)) == 0;
}

Status input_open(Context *context, const char *path, InputFile *file) {
    const bool standard = strcmp(path, "-") == 0;
    *file = (InputFile){.text = {context, standard ? "standard input" : path}};
    const int descriptor = standard ? dup(STDIN_FILENO) : open(path, O_RDONLY | O_CLOEXEC);
    if (descriptor < 0)
        return fail(context, CCLP_ERROR_INPUT, "%s: %s", file->text.name, strerror(errno));
    struct stat facts;
    const size_t size =
        fstat(descriptor, &facts) == 0 && S_ISREG(facts.st_mode) ? (size_t)facts.st_size : 0;
    gzFile stream =
        VECTOR_RESERVE(file->bytes, size + READ_CHUNK) ? gzdopen(descriptor, "rb") : NULL;
    if (!stream) {
        close(descriptor);
        return out_of_memory(context);
    }
    const Status status = read_all(file, stream);
    (void)gzclose(stream);
    TRY(status);
    if (starts_with(file, "\xFF\xFE") || starts_with(file, "\xFE\xFF"))
        TRY(decode_utf16(file, starts_with(file, "\xFE")));
    const size_t skip = starts_with(file, "\xEF\xBB\xBF") ? 3 : 0;
    file->text.rest = (Span){file->bytes.data + skip, file->bytes.size - skip};
    const char *zero = memchr(file->bytes.data, 0, file->bytes.size);
    if (!zero)
        return CCLP_OK;
    file->text.line = 1;
    for (const char *at = file->bytes.data; (at = memchr(at, '\n', (size_t)(zero - at))); at++)
        file->text.line++;
    return bad_line(&file->text, "a zero byte: this is not a text file");
}

void input_close(InputFile *file) {
    VECTOR_FREE(file->bytes);
}
