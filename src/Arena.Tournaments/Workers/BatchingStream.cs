namespace Arena.Tournaments.Workers;

/// <summary>
/// Reads from a worker's pipe. Waking a reader can cost as much as a short run, so while many are on their way it
/// pauses to let them gather.
/// </summary>
internal sealed class BatchingStream(Stream pipe) : Stream
{
    private const int PauseMilliseconds = 3;

    private bool drained;

    /// <summary>Whether so much is still to come that a pause delays nothing.</summary>
    public bool ExpectsMore { get; set; }

    public override bool CanRead => true;

    public override bool CanSeek => false;

    public override bool CanWrite => false;

    public override long Length => throw new NotSupportedException();

    public override long Position
    {
        get => throw new NotSupportedException();
        set => throw new NotSupportedException();
    }

    public override int Read(byte[] buffer, int offset, int count)
    {
        if (ExpectsMore && drained)
        {
            Thread.Sleep(PauseMilliseconds);
        }

        var read = pipe.Read(buffer, offset, count);
        drained = read < count / 2;
        return read;
    }

    public override void Flush()
    {
    }

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();
}
