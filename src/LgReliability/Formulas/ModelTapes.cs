using System.Runtime.CompilerServices;
using static LgReliability.Formula;

namespace LgReliability.Formulas;

/// <summary>A model's tapes, one for each kind of row, each written when first needed. A tape's outputs are a jet (see <see cref="Jets"/>).</summary>
internal sealed class ModelTapes
{
    // An entry lives no longer than its model, so a plugin can be unloaded.
    private static readonly ConditionalWeakTable<IFormulaModel, ModelTapes> Known = [];

    private readonly IFormulaModel _model;
    private readonly bool _isOpaque;
    private readonly Tape?[] _tapes = new Tape?[6 * ((int)RowKind.CloseBetween + 1)];

    private ModelTapes(IFormulaModel model)
    {
        _model = model;
        var unit = new Unit(model, shift: 0);
        var time = Term.Input(0, Dependence.Rows);
        _isOpaque = (unit.LogSurvival(time).Dependence | unit.LogHazard(time).Dependence) >= Dependence.Opaque;
    }

    /// <summary>Null for a model without formulas, and for one that is built from such a model.</summary>
    public static ModelTapes? Of(IDistributionModel model) =>
        model is IFormulaModel formulas && Known.GetValue(formulas, static key => new(key)) is { _isOpaque: false } tapes ? tapes : null;

    /// <param name="kind">The term.</param>
    /// <param name="order">The order of the last derivatives in the jet.</param>
    /// <param name="withShift">
    /// Whether each row has a shift s, by which its clock runs eˢ times as fast: S(t) becomes S(t eˢ). It is then the jet's last variable.
    /// </param>
    public Tape For(RowKind kind, int order = 2, bool withShift = false) =>
        _tapes[6 * (int)kind + 2 * order + (withShift ? 1 : 0)] ??= Write(kind, order, withShift);

    private Tape Write(RowKind kind, int order, bool withShift) =>
        Term.Sharing(() =>
        {
            Term time = Term.Input(-1, Dependence.Rows),
                upper = Term.Input(-2, Dependence.Rows),
                shift = Term.Input(-3, Dependence.Both);
            var unit = new Unit(_model, withShift ? shift : 0);
            var term = kind switch
            {
                RowKind.Failure => unit.LogDensity(time),
                RowKind.Survival => unit.LogSurvival(time),
                RowKind.Hazard => unit.LogHazard(time),
                RowKind.LogCumulativeHazard => Log(-unit.LogSurvival(time)),
                RowKind.FailedBy => LogDifference(0, unit.LogSurvival(time)),
                RowKind.Between => LogDifference(unit.LogSurvival(time), unit.LogSurvival(upper)),
                _ => LogIntegral(unit, time, upper),
            };
            Term[] variables =
                order == 0 ? []
                : withShift ? [.. unit.Coordinates, shift]
                : unit.Coordinates;
            var jet = new Jets(variables).Of(term);
            return TapeWriter.Write(order == 1 ? jet[..(1 + variables.Length)] : jet, unit.Coordinates, [time, upper, shift]);
        });

    /// <summary>ln(eᵃ − eᵇ), unless a − b has underflowed or kept fewer than nine digits.</summary>
    private static Term LogDifference(Term a, Term b) => a + Log1MinusExp(b - a) + NaNUnless(b - a < 1e-7 * a - 1e-280);

    /// <summary>Gauss's rule of two points, which is exact while the density hardly changes and the interval holds little.</summary>
    private static Term LogIntegral(Unit unit, Term lower, Term upper)
    {
        Term half = 0.5 * (upper - lower),
            left = unit.LogDensity(lower + (1 - 1 / Math.Sqrt(3)) * half),
            right = unit.LogDensity(lower + (1 + 1 / Math.Sqrt(3)) * half),
            integral = Log(half) + LogSumExp(left, right);
        return integral + NaNUnless((Abs(left - right) < 0.01) & (integral < -5));
    }

    private static Term NaNUnless(Condition<Term> isAccurate) => Select(isAccurate, (Term)0, double.NaN);

    /// <summary>The model's functions for one unit, at coordinates that are inputs.</summary>
    private sealed class Unit
    {
        private readonly IFormulaModel _model;
        private readonly Term _shift;
        private readonly Term[] _values;

        public Unit(IFormulaModel model, Term shift)
        {
            (_model, _shift) = (model, shift);
            Coordinates = new Term[model.Parameters.Count];
            _values = new Term[Coordinates.Length];
            for (int i = 0; i < _values.Length; i++)
                _values[i] = model.Parameters[i].ToValue(Coordinates[i] = Term.Input(i, Dependence.Coordinates));
        }

        public Term[] Coordinates { get; }

        public Term LogSurvival(Term time) => _model.LogSurvival(time * Exp(_shift), new(_values, Coordinates));

        public Term LogHazard(Term time) => _model.LogHazard(time * Exp(_shift), new(_values, Coordinates)) + _shift;

        public Term LogDensity(Term time) => Term.Total(LogSurvival(time), LogHazard(time));
    }
}
