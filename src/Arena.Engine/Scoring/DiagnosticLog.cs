namespace Arena.Engine;

/// <summary>Collects one run's diagnostics.</summary>
internal sealed class DiagnosticLog(int checkpoints) : IDiagnostics
{
    /// <summary>Each name adds a curve to every stored run, and a figure to the report.</summary>
    private const int MaxNames = 64;

    // Names come in the same order at each checkpoint, so the search starts after the last one found.
    private int next;

    public List<(string Name, float[] Values)> Curves { get; } = [];

    /// <summary>The index of the checkpoint being recorded.</summary>
    public int Checkpoint { get; set; }

    /// <summary>For a learner that drives the run, and so learns of an episode's end after the referee.</summary>
    public IDiagnostics AtLastCheckpoint => new Late(this);

    public void Record(string name, double value) => Record(name, value, Checkpoint);

    public void Record(string name, double value, int checkpoint)
    {
        for (var tried = 0; tried < Curves.Count; tried++)
        {
            next = next < Curves.Count ? next : 0;
            var curve = Curves[next];
            next++;
            if (curve.Name == name)
            {
                curve.Values[checkpoint] = (float)value;
                return;
            }
        }

        if (string.IsNullOrWhiteSpace(name) || Curves.Count == MaxNames)
        {
            throw new RuleException(
                $"diagnostics need names, and at most {MaxNames} different ones; \"{name}\" cannot be added"
            );
        }

        var values = new float[checkpoints];
        values.AsSpan().Fill(float.NaN);
        values[checkpoint] = (float)value;
        Curves.Add((name, values));
    }

    private sealed class Late(DiagnosticLog log) : IDiagnostics
    {
        public void Record(string name, double value) => log.Record(name, value, log.Checkpoint - 1);
    }
}
