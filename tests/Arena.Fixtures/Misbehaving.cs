namespace Arena.Fixtures;

internal enum Fault
{
    None,
    Throws,
    Hangs,
    Overflows,
    Exits,
    Hoards,
    Prints,
    IllegalAction,
    Declines,
}

internal sealed class FaultOptions : IPluginOptions
{
    [Option("What goes wrong.")]
    public Fault Fault { get; init; }
}

[Agent("faulty", "Takes each state's first action, and misbehaves as it is told.")]
internal sealed class FaultyAgent : ITabularAgent
{
    private static readonly List<byte[]> Hoard = [];

    private readonly Fault fault;

    public FaultyAgent(FaultOptions options) =>
        fault = options.Fault == Fault.Declines ? throw new DeclinedException("it is told to") : options.Fault;

    public int Act(int state)
    {
        switch (fault)
        {
            case Fault.Throws:
                throw new InvalidOperationException("told to throw");
            case Fault.Hangs:
                Thread.Sleep(Timeout.Infinite);
                return 0;
            case Fault.Overflows:
                return Act(state) + Act(state);
            case Fault.Exits:
                Environment.Exit(7);
                return 0;
            case Fault.Hoards:
                Hoard.Add(new byte[100_000_000]);
                return 0;
            case Fault.Prints:
                Console.WriteLine("{not JSON");
                return 0;
            case Fault.IllegalAction:
                return 99;
            default:
                return 0;
        }
    }

    public void Observe(int state, int action, Step<int> step) { }
}

internal sealed class ConstantOptions : IPluginOptions
{
    [Option("The first input; by default not a number.")]
    public double Value { get; init; } = double.NaN;
}

[Agent("constant", "Always sets the first input to one value.")]
internal sealed class ConstantAgent(PositiveProblem problem, ConstantOptions options) : IPositiveAgent
{
    private readonly double[] input =
    [
        .. Enumerable.Range(0, problem.InputCount).Select(j => j == 0 ? options.Value : 0),
    ];

    public ReadOnlySpan<double> Act(ReadOnlySpan<double> state) => input;

    public void Observe(ReadOnlySpan<double> state, ReadOnlySpan<double> action, Step<ReadOnlySpan<double>> step) { }
}
