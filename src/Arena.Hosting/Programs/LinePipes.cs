using System.Buffers;
using System.IO.Pipes;
using Microsoft.Win32.SafeHandles;

namespace Arena.Hosting;

/// <summary>
/// Lines to and from a child process. Lines wait until a reply is needed, so that a step costs one write and one read.
/// </summary>
internal sealed class LinePipes(Stream toChild, Stream fromChild)
{
    /// <summary>Far more than the policy of the largest model takes.</summary>
    private const int MaxLineBytes = 1 << 28;

    private readonly Stream input = Direct(toChild, FileAccess.Write);
    private readonly Stream output = Direct(fromChild, FileAccess.Read);
    private readonly ArrayBufferWriter<byte> waiting = new();
    private byte[] received = new byte[1 << 16];
    private int start;
    private int end;

    public Transcript Transcript { get; } = new();

    /// <summary>Whether more has arrived than has been read.</summary>
    public bool HasUnreadLine => received.AsSpan(start..end).TrimStart(Blanks).Contains((byte)'\n');

    private static ReadOnlySpan<byte> Blanks => " \t\r\n"u8;

    public void Write(ReadOnlySpan<byte> line)
    {
        Transcript.Add(isReply: false, line);
        waiting.Write(line);
        waiting.Write("\n"u8);
    }

    /// <summary>
    /// The next line that is not blank, which lasts until the next call; empty if the child has ended.
    /// </summary>
    public ReadOnlySpan<byte> Read()
    {
        Flush();
        var searched = 0;
        while (true)
        {
            var length = received.AsSpan((start + searched)..end).IndexOf((byte)'\n');
            if (length < 0)
            {
                searched = end - start;
                if (Fill())
                {
                    continue;
                }
            }

            var line = received.AsSpan(start, searched + Math.Max(length, 0)).Trim(Blanks);
            line = line.StartsWith("\uFEFF"u8) ? line["\uFEFF"u8.Length..] : line;
            start += searched + length + 1;
            searched = 0;
            if (!line.IsEmpty)
            {
                Transcript.Add(isReply: true, line);
            }

            if (!line.IsEmpty || length < 0)
            {
                return line;
            }
        }
    }

    /// <summary>
    /// On Unix, the stream of a pipe goes through the layer of sockets, which is slower than a file's.
    /// </summary>
    private static Stream Direct(Stream stream, FileAccess access) => stream is PipeStream pipe
        ? new FileStream(new SafeFileHandle(pipe.SafePipeHandle.DangerousGetHandle(), ownsHandle: false), access, 0)
        : stream;

    private void Flush()
    {
        try
        {
            input.Write(waiting.WrittenSpan);
            input.Flush();
        }
        catch (IOException)
        {
            // The child has ended. Its last message, which is read next, says why.
        }

        waiting.ResetWrittenCount();
    }

    private bool Fill()
    {
        received.AsSpan(start..end).CopyTo(received);
        end -= start;
        start = 0;
        if (end == received.Length)
        {
            Array.Resize(ref received, end < MaxLineBytes
                ? 2 * end
                : throw new InputException($"the child process sent a line of more than {MaxLineBytes >> 20} MB"));
        }

        var count = output.Read(received.AsSpan(end));
        end += count;
        return count > 0;
    }
}
