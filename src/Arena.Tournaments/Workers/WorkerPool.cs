using System.Runtime.ExceptionServices;
using Arena.Tournaments.Jobs;

namespace Arena.Tournaments.Workers;

/// <summary>A fixed number of slots, each a thread with a worker that is replaced when it is lost.</summary>
internal sealed class WorkerPool : IDisposable
{
    private static readonly TimeSpan Tick = TimeSpan.FromMilliseconds(250);

    private readonly WorkerSlot[] slots;

    /// <summary>
    /// What plugins print goes to <paramref name="printed"/>, with the name of the entry being played.
    /// </summary>
    public WorkerPool(int size, bool inProcess, WorkerSetup setup, Action<string, string> printed) =>
        slots = [.. Enumerable.Range(0, size).Select(_ => new WorkerSlot(setup, inProcess, printed))];

    public int Size => slots.Length;

    /// <summary>Starts the first workers now, so that they load while the caller does something else.</summary>
    public void WarmUp(int count) => Array.ForEach(slots[..Math.Min(slots.Length, count)], slot => slot.WarmUp());

    /// <summary>
    /// Calls <paramref name="work"/> for up to <paramref name="most"/> slots at once, and <paramref name="tick"/> here
    /// a few times a second. Cancelling, or an error in any of them, stops them all.
    /// </summary>
    public void Run(long most, Action<WorkerSlot> work, Action tick, CancellationToken cancellation)
    {
        var tasks = slots
            .Take((int)Math.Min(most, slots.Length))
            .Select(slot =>
                Task.Factory.StartNew(
                    () => work(slot),
                    CancellationToken.None,
                    TaskCreationOptions.LongRunning,
                    TaskScheduler.Default
                )
            )
            .ToArray();
        var all = Task.WhenAll(tasks);
        try
        {
            while (
                Task.WaitAny([all], (int)Tick.TotalMilliseconds, cancellation) < 0
                && !Array.Exists(tasks, task => task.IsFaulted)
            )
            {
                tick();
            }

            if (Array.Find(tasks, task => task.IsFaulted) is { } failed)
            {
                ExceptionDispatchInfo.Throw(failed.Exception!.InnerException!);
            }
        }
        catch (OperationCanceledException)
        {
            // The workers may take seconds to stop, and whoever cancelled may not wait that long.
            tick();
            throw;
        }
        finally
        {
            if (!all.IsCompleted)
            {
                Dispose();
                Task.WaitAny([all], TimeSpan.FromSeconds(2));
            }
        }
    }

    public void Dispose()
    {
        var closing = Array.ConvertAll(slots, slot => new Thread(slot.Dispose));
        Array.ForEach(closing, thread => thread.Start());
        Array.ForEach(closing, thread => thread.Join());
    }
}
