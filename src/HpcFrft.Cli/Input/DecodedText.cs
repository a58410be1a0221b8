using System.Text;

namespace HpcFrft.Cli.Input;

/// <summary>A stream as text, in whichever encoding it was saved, with its beginning on view.</summary>
/// <remarks>
/// A byte-order mark decides, or the zero bytes of UTF-16. Otherwise it is UTF-8, and a byte that is not is read as
/// Windows-1252. Other code pages differ from that only in letters, which no number holds.
/// </remarks>
internal sealed class DecodedText : TextReader
{
    public const int LongestLine = 1 << 20;

    private readonly Stream _stream;
    private readonly string _name;
    private readonly Decoder _decoder;
    private readonly byte[] _bytes = new byte[1 << 17];
    private readonly char[] _characters = new char[(1 << 17) + 8];
    private int _start, _end, _lineLength;

    public DecodedText(Stream stream, string name)
    {
        (_stream, _name) = (stream, name);
        int count = stream.ReadAtLeast(_bytes, _bytes.Length, throwOnEndOfStream: false);
        Encoding encoding = _bytes.AsSpan(0, count) switch
        {
            [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
            [0, 0, 0xFE, 0xFF, ..] => new UTF32Encoding(bigEndian: true, byteOrderMark: false),
            [0xFF, 0xFE, ..] or [not 0, 0, ..] => Encoding.Unicode,
            [0xFE, 0xFF, ..] or [0, not 0, ..] => Encoding.BigEndianUnicode,
            [(byte)'P', (byte)'K', 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..] =>
                throw new BadInputException($"{name} is a workbook or an archive. Save the sheet as CSV."),
            _ => Encoding.GetEncoding("utf-8", EncoderFallback.ReplacementFallback, new WindowsFallback()),
        };
        _decoder = encoding.GetDecoder();
        Decode(count);
        while (_start < _end && _characters[_start] == '\uFEFF')
            _start++;
    }

    /// <summary>The first 128 kB, until reading begins.</summary>
    public ReadOnlySpan<char> Beginning => _characters.AsSpan(_start, _end - _start);

    /// <summary>Whether the whole stream has been decoded.</summary>
    public bool HasEnded { get; private set; }

    public void Skip(int count) => _start += count;

    public override int Read(char[] buffer, int index, int count) => Read(buffer.AsSpan(index, count));

    public override int Read(Span<char> buffer)
    {
        int total = 0;
        while (total < buffer.Length && (_start < _end || !HasEnded))
        {
            if (_start == _end)
                Decode(_stream.ReadAtLeast(_bytes, _bytes.Length, throwOnEndOfStream: false));
            int count = Math.Min(buffer.Length - total, _end - _start);
            Beginning[..count].CopyTo(buffer[total..]);
            (_start, total) = (_start + count, total + count);
        }
        return total;
    }

    private void Decode(int byteCount)
    {
        HasEnded = byteCount < _bytes.Length;
        (_start, _end) = (0, _decoder.GetChars(_bytes, 0, byteCount, _characters, 0, flush: HasEnded));
        int lastBreak = Beginning.LastIndexOfAny('\r', '\n');
        _lineLength = lastBreak < 0 ? _lineLength + _end : _end - lastBreak;
        if (_lineLength > LongestLine)
            throw new BadInputException($"{_name} has a line of more than {LongestLine} characters.");
    }

    private sealed class WindowsFallback : DecoderFallback
    {
        public override int MaxCharCount => 4;

        public override DecoderFallbackBuffer CreateFallbackBuffer() => new Buffer();

        private sealed class Buffer : DecoderFallbackBuffer
        {
            private static readonly Encoding Windows =
                CodePagesEncodingProvider.Instance.GetEncoding(1252) ?? Encoding.Latin1;
            private string _text = "";
            private int _next;

            public override int Remaining => _text.Length - _next;

            public override bool Fallback(byte[] bytesUnknown, int index)
            {
                (_text, _next) = (Windows.GetString(bytesUnknown), 0);
                return true;
            }

            public override char GetNextChar() => Remaining > 0 ? _text[_next++] : '\0';

            public override bool MovePrevious() => _next > 0 && _next-- > 0;
        }
    }
}
