using Microsoft.ML;

namespace LgReliability.ML;

/// <summary>
/// The getters of one cursor. They share the row's group and conditions, and its survival and hazard, which are found when first asked for.
/// </summary>
internal sealed class RowScores(Scorer scorer, DataViewRow input, DataViewSchema.Column? timeColumn)
{
    private readonly ValueGetter<ReadOnlyMemory<char>>? _readGroup = GroupReader.For(input, scorer.Layout.Groups);
    private readonly ValueGetter<double>? _readTime = timeColumn is { } column ? NumberReader.For<double>(input, column) : null;
    private readonly Func<CovariateValue[]>? _readConditions = scorer.Conditions.ReaderFor(input);
    private readonly (long Position, BoundPair Pair)[] _bounds = [(long.MinValue, default), (long.MinValue, default)];
    private Subject _subject;
    private long _subjectPosition = long.MinValue;
    private (double Survival, double Hazard) _pair;
    private long _pairPosition = long.MinValue;

    public Delegate GetterFor(OutputKind kind) =>
        (kind, scorer.Layout.IsSingle) switch
        {
            (OutputKind.FitSource, _) => new ValueGetter<ReadOnlyMemory<char>>(
                (ref value) => value = SubjectAt(input.Position).Speaker.Source.AsMemory()
            ),
            (OutputKind.FitModel, _) => new ValueGetter<ReadOnlyMemory<char>>(
                (ref value) => value = SubjectAt(input.Position).Speaker.Model.AsMemory()
            ),
            (OutputKind.Survival, true) => new ValueGetter<float>((ref value) => value = (float)Pair().Survival),
            (OutputKind.Survival, false) => new ValueGetter<double>((ref value) => value = Pair().Survival),
            (OutputKind.Hazard, true) => new ValueGetter<float>((ref value) => value = (float)Pair().Hazard),
            (OutputKind.Hazard, false) => new ValueGetter<double>((ref value) => value = Pair().Hazard),
            (_, true) => new ValueGetter<float>((ref value) => value = (float)Score(kind)),
            (_, false) => new ValueGetter<double>((ref value) => value = Score(kind)),
        };

    private double Score(OutputKind kind)
    {
        long position = input.Position;
        if (kind is < OutputKind.SurvivalLower or > OutputKind.HazardUpper)
            return scorer.Score(kind, SubjectAt(position), Time(kind));
        bool ofHazard = kind >= OutputKind.HazardLower;
        ref var known = ref _bounds[ofHazard ? 1 : 0];
        if (known.Position != position)
            known = (position, scorer.Bounds(ofHazard, SubjectAt(position), Time(kind)));
        return known.Pair.Of(kind);
    }

    private (double Survival, double Hazard) Pair()
    {
        long position = input.Position;
        if (position != _pairPosition)
            (_pair, _pairPosition) = (Scorer.SurvivalAndHazard(SubjectAt(position), Time(OutputKind.Survival)), position);
        return _pair;
    }

    private ref readonly Subject SubjectAt(long position)
    {
        if (position != _subjectPosition)
        {
            var group = _readGroup is null ? default : _readGroup.Read().Span;
            _subject = _readConditions is null ? scorer.Find(group, null) : Conditioned(group, _readConditions());
            _subjectPosition = position;
        }

        return ref _subject;
    }

    private Subject Conditioned(ReadOnlySpan<char> group, CovariateValue[] conditions)
    {
        try
        {
            return scorer.Find(group, conditions);
        }
        catch (ArgumentException refusal)
        {
            throw TrainingReader.BadConditions(input.Position, refusal);
        }
    }

    private double Time(OutputKind kind) =>
        kind == OutputKind.MedianLife ? 0
        : _readTime!.Read() is var time && Scorer.FindFault(kind, time) is { } rule
            ? throw TrainingReader.BadValue(input.Position, scorer.Layout.TimeColumn, time, rule)
            : time;
}
