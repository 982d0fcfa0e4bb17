using Arena.Toolkit;

namespace Arena.Agents.Adaptive;

/// <summary>The paper's estimate, in which each next state may depend on every state and input.</summary>
internal sealed class DenseEstimate : Estimate
{
    private readonly LeastSquares fit;
    private readonly ValueSweep sweep;
    private readonly int states;
    private readonly int columns;

    public DenseEstimate(PositiveProblem problem, AdaptiveOptions options)
        : base(problem, options)
    {
        states = problem.StateCount;
        columns = states + problem.InputCount;
        fit = options.NewFit(states, columns);
        sweep = new(problem, fit);
    }

    public override Span<double> P => sweep.P;

    public override ReadOnlySpan<int> Gain => sweep.Gain;

    public override double Lead => sweep.Lead;

    public override IEnumerable<(int Row, int Column, double Value)> Entries =>
        from row in Enumerable.Range(0, states)
        from column in Enumerable.Range(0, columns)
        select (row, column, fit.Row(row)[column]);

    public override double Sweep() => sweep.Next();

    public override double VarianceOf(int input) => fit.Inverse(states + input, states + input);

    public override void CopyTo(Span<double> dynamics)
    {
        for (var row = 0; row < states; row++)
        {
            var values = fit.Row(row);
            for (var column = 0; column < columns; column++)
            {
                dynamics[(column * states) + row] = values[column];
            }
        }
    }

    protected override void Update(ReadOnlySpan<double> z, ReadOnlySpan<double> next)
    {
        z.CopyTo(fit.Regressor);
        fit.Update(next);
    }
}
