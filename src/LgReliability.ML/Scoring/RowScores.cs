using Microsoft.ML;

namespace LgReliability.ML;

/// <summary>The getters of one cursor. They share the row's group, and its survival and hazard, which are found when first asked for.</summary>
internal sealed class RowScores(Scorer scorer, DataViewRow input, DataViewSchema.Column? timeColumn)
{
    private readonly ValueGetter<ReadOnlyMemory<char>>? _readGroup = GroupReader.For(input, scorer.Layout.Groups);
    private readonly ValueGetter<double>? _readTime = timeColumn is { } column ? NumberReader.For<double>(input, column) : null;
    private Speaker? _speaker;
    private long _speakerPosition = long.MinValue;
    private (double Survival, double Hazard) _pair;
    private long _pairPosition = long.MinValue;

    public Delegate GetterFor(OutputKind kind) =>
        (kind, scorer.Layout.IsSingle) switch
        {
            (OutputKind.FitSource, _) => new ValueGetter<ReadOnlyMemory<char>>(
                (ref value) => value = SpeakerAt(input.Position).Source.AsMemory()
            ),
            (OutputKind.FitModel, _) => new ValueGetter<ReadOnlyMemory<char>>(
                (ref value) => value = SpeakerAt(input.Position).Model.AsMemory()
            ),
            (OutputKind.Survival, true) => new ValueGetter<float>((ref value) => value = (float)Pair().Survival),
            (OutputKind.Survival, false) => new ValueGetter<double>((ref value) => value = Pair().Survival),
            (OutputKind.Hazard, true) => new ValueGetter<float>((ref value) => value = (float)Pair().Hazard),
            (OutputKind.Hazard, false) => new ValueGetter<double>((ref value) => value = Pair().Hazard),
            (_, true) => new ValueGetter<float>((ref value) => value = (float)scorer.Score(kind, SpeakerAt(input.Position), Time(kind))),
            (_, false) => new ValueGetter<double>((ref value) => value = scorer.Score(kind, SpeakerAt(input.Position), Time(kind))),
        };

    private (double Survival, double Hazard) Pair()
    {
        long position = input.Position;
        if (position != _pairPosition)
            (_pair, _pairPosition) = (scorer.SurvivalAndHazard(SpeakerAt(position), Time(OutputKind.Survival)), position);
        return _pair;
    }

    private Speaker SpeakerAt(long position)
    {
        if (position != _speakerPosition)
            (_speaker, _speakerPosition) = (scorer.Find(_readGroup is null ? default : _readGroup.Read().Span), position);
        return _speaker!;
    }

    private double Time(OutputKind kind) =>
        _readTime!.Read() is var time && Scorer.FindFault(kind, time) is { } rule
            ? throw TrainingReader.BadValue(input.Position, scorer.Layout.TimeColumn, time, rule)
            : time;
}
