namespace LgReliability.Testing;

/// <summary>A Weibull without formulas, which cancels a token after so many calls, and counts those that follow.</summary>
internal sealed class Tripwire : IDistributionModel
{
    private CancellationToken _token;
    private Action? _cancel;
    private long _callsLeft = long.MaxValue;
    private long _callsAfterCancelling;

    public string Name => "tripwire";

    public IReadOnlyList<Parameter> Parameters { get; } = [Parameter.Positive("shape"), Parameter.Positive("scale")];

    public long Calls => long.MaxValue - _callsLeft;

    public long CallsAfterCancelling => _callsAfterCancelling;

    public CancellationTokenSource CancelAfter(long calls)
    {
        var source = new CancellationTokenSource();
        (_callsLeft, _token, _cancel) = (calls, source.Token, source.Cancel);
        return source;
    }

    public double LogSurvival(double time, ParameterValues values)
    {
        if (_token.IsCancellationRequested)
            Interlocked.Increment(ref _callsAfterCancelling);
        else if (Interlocked.Decrement(ref _callsLeft) == 0)
            _cancel!();
        return -Math.Pow(time / values[1], values[0]);
    }

    public double LogHazard(double time, ParameterValues values) =>
        Math.Log(values[0] / values[1]) + (values[0] - 1) * Math.Log(time / values[1]);

    public IEnumerable<double[]> StartingValues(LifetimeSample sample) =>
        [
            [1, sample.MeanLife],
        ];
}
