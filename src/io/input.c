#include "io/input.h"

#include "base/file_id.h"
#include "io/encoding.h"
#include "io/table/typed_table.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>
#include <zlib.h>

enum { PARALLEL_BLOCK = 4 << 20, MAX_READERS = 8 };
/* Past the allowance, a ratio far above that of any edge list marks a gzip bomb. */
enum { READ_CHUNK = 1 << 16, UNPACKED_ALLOWANCE = 128 << 20, MAX_GZIP_RATIO = 100 };

static int reader_count(const InputFile *file) {
    return MIN(thread_count(file->text.context), MAX_READERS);
}

/* Most of the time of a large read goes to fresh pages, which threads can take side by side. If any
 * read falls short, nothing counts as read. */
static void read_ahead(InputFile *file, int descriptor, size_t size) {
    const size_t blocks = size / PARALLEL_BLOCK;
    if (blocks < 2 || lseek(descriptor, 0, SEEK_CUR) != 0)
        return;
    bool is_whole = true;
#pragma omp parallel for num_threads(reader_count(file)) reduction(&& : is_whole)
    for (size_t block = 0; block < blocks; block++)
        is_whole =
            is_whole && pread(descriptor, file->bytes.data + block * PARALLEL_BLOCK, PARALLEL_BLOCK,
                              (off_t)(block * PARALLEL_BLOCK)) == PARALLEL_BLOCK;
    if (is_whole && lseek(descriptor, (off_t)(blocks * PARALLEL_BLOCK), SEEK_SET) >= 0)
        file->bytes.size = blocks * PARALLEL_BLOCK;
}

static Status read_all(InputFile *file, int descriptor) {
    Context *context = file->text.context;
    Bytes *bytes = &file->bytes;
    struct stat facts;
    const size_t size =
        fstat(descriptor, &facts) == 0 && S_ISREG(facts.st_mode) ? (size_t)facts.st_size : 0;
    TRY(check_memory(context, VECTOR_RESERVE(*bytes, size + READ_CHUNK)));
    read_ahead(file, descriptor, size);
    for (;;) {
        TRY(check_memory(context, VECTOR_RESERVE(*bytes, bytes->size + READ_CHUNK)));
        const ssize_t count =
            read(descriptor, bytes->data + bytes->size, bytes->capacity - bytes->size);
        if (count == 0)
            return CCLP_OK;
        if (count < 0 && errno != EINTR)
            return fail(context, CCLP_ERROR_INPUT, "%s: %s", file->text.name, strerror(errno));
        bytes->size += (size_t)MAX(count, 0);
    }
}

static bool is_gzip(const char *bytes, size_t size) {
    return size >= 2 && memcmp(bytes, "\x1F\x8B", 2) == 0;
}

static Status inflate_members(const InputFile *file, z_stream *stream, Bytes *unpacked) {
    Context *context = file->text.context;
    const Bytes *packed = &file->bytes;
    for (size_t used = 0;;) {
        TRY(check_memory(context, VECTOR_RESERVE(*unpacked, unpacked->size + READ_CHUNK)));
        stream->next_in = (Bytef *)packed->data + used;
        stream->avail_in = (uInt)MIN(packed->size - used, READ_CHUNK);
        stream->next_out = (Bytef *)unpacked->data + unpacked->size;
        stream->avail_out = READ_CHUNK;
        const int code = inflate(stream, Z_NO_FLUSH);
        used = (size_t)((char *)stream->next_in - packed->data);
        unpacked->size += READ_CHUNK - stream->avail_out;
        TRY(check_memory(context, code != Z_MEM_ERROR));
        if (code != Z_OK && code != Z_STREAM_END)
            return fail(context, CCLP_ERROR_INPUT, "%s: the gzip data is damaged or cut short",
                        file->text.name);
        if (unpacked->size > UNPACKED_ALLOWANCE && unpacked->size / MAX_GZIP_RATIO > used)
            return fail(context, CCLP_ERROR_INPUT,
                        "%s: the gzip data grows over %d times, past %d MiB; if that is right, "
                        "unpack it first",
                        file->text.name, MAX_GZIP_RATIO, UNPACKED_ALLOWANCE >> 20);
        if (code != Z_STREAM_END)
            continue;
        if (!is_gzip(packed->data + used, packed->size - used))
            return CCLP_OK;
        (void)inflateReset(stream);
    }
}

static Status unpack(InputFile *file) {
    z_stream stream = {0};
    TRY(check_memory(file->text.context, inflateInit2(&stream, 16 + MAX_WBITS) == Z_OK));
    Bytes unpacked = {0};
    const Status status = inflate_members(file, &stream, &unpacked);
    (void)inflateEnd(&stream);
    VECTOR_FREE(file->bytes);
    file->bytes = unpacked;
    return status;
}

static Status load(Context *context, const char *path, bool keeps_types, InputFile *file) {
    const bool standard = strcmp(path, "-") == 0;
    *file = (InputFile){.text = {context, standard ? "standard input" : path}};
    const cclp_table *table = find_table(context, path);
    if (table)
        return spell_table(table, keeps_types, file);
    const int descriptor = standard ? STDIN_FILENO : open(path, O_RDONLY | O_CLOEXEC);
    if (descriptor < 0)
        return fail(context, CCLP_ERROR_INPUT, "%s: %s", path, strerror(errno));
    const Status status = read_all(file, descriptor);
    if (!standard)
        close(descriptor);
    TRY(status);
    if (is_gzip(file->bytes.data, file->bytes.size))
        TRY(unpack(file));
    return decode_input(file);
}

Status input_open(Context *context, const char *path, InputFile *file) {
    return load(context, path, false, file);
}

Status input_open_graph(Context *context, const char *path, InputFile *file) {
    return load(context, path, true, file);
}

void input_close(InputFile *file) {
    VECTOR_FREE(file->bytes);
}
