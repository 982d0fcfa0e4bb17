using static System.FormattableString;

namespace Arena.Tools.Fitting;

/// <summary>Notices a log whose inputs exceed their limits Ex, as they do if they are logged in another unit.</summary>
internal sealed class LimitCheck(PositiveProblem problem)
{
    /// <summary>
    /// Noise of measurement may put single steps over the limit, but hardly the whole log by this much.
    /// </summary>
    private const double MaxShare = 1.1;

    private readonly double[] sums = new double[problem.StateCount + problem.InputCount];

    public void Add(ReadOnlySpan<double> stateAndInput)
    {
        for (var k = 0; k < sums.Length; k++)
        {
            sums[k] += stateAndInput[k];
        }
    }

    public void WarnOfExcess(string path, PositiveLabels labels, IWarnings warnings)
    {
        var n = problem.StateCount;
        double ShareOfLimit(int block) =>
            sums[(n + problem.FirstInput[block])..(n + problem.FirstInput[block + 1])].Sum()
            / problem.Limits.Dot(block, sums.AsSpan(0, n));
        var worst = Enumerable.Range(0, n).MaxBy(ShareOfLimit);
        if (ShareOfLimit(worst) > MaxShare)
        {
            warnings.Warn(Invariant($"{path}: the inputs of {labels.State(worst)} sum to {ShareOfLimit(worst):G3} ")
                + "times their limit Ex, so the gain may be wrong. Check E, and the unit in which u is logged.");
        }
    }
}
