//! The parameters and tables that an instance may have.

use wasteopt_data::{Field, Kind, Schema, TableSpec};

pub const SCHEMA: Schema = Schema::new(
    &[
        Field::new(
            "confidence",
            Kind::Fraction,
            "the probability with which the profit is reached, from 0.5 to below 1",
        )
        .or(0.95),
        Field::new("min_delivered", Kind::Fraction, "the share of each type that a centre must send on").or(0.0),
        Field::new("speed", Kind::Positive, "km/h, where no link gives a time"),
    ],
    &[
        TableSpec::new(
            "bins",
            &[
                Field::ID,
                Field::new("weight", Kind::Amount, "what is in it, in any unit of weight").required(),
                Field::new("capacity", Kind::Amount, "what a bin holds").shared(),
                Field::new("threshold", Kind::Fraction, "the fill from which a bin must be emptied; 0 for always")
                    .or(0.0)
                    .shared(),
                Field::new(
                    "earliest",
                    Kind::TimeOfDay,
                    "when service may start at the earliest, as 07:30 or in minutes",
                )
                .or(0.0)
                .shared(),
                Field::new("latest", Kind::TimeOfDay, "when service may start at the latest").shared(),
                Field::new("service", Kind::Amount, "minutes to empty a bin").or(0.0).shared(),
            ],
        )
        .placed(),
        TableSpec::new(
            "centres",
            &[
                Field::ID,
                Field::new("capacity", Kind::Amount, "the most it receives"),
                Field::new("closes", Kind::TimeOfDay, "when collecting trips must be back, as 16:00 or in minutes"),
                Field::MUST_OPEN,
            ],
        )
        .placed(),
        TableSpec::new(
            "vehicles",
            &[
                Field::ID,
                Field::new("centre", Kind::Reference(&["centres"]), "where it starts and ends").required(),
                Field::new("role", Kind::Choice(&["collect", "deliver"]), "collect or deliver").required(),
                Field::new("capacity", Kind::Amount, "the most it carries"),
                Field::new("count", Kind::Count, "how many alike").or(1.0),
                Field::new("unit_cost", Kind::Amount, "money per unit delivered").or(0.0),
            ],
        ),
        TableSpec::new("plants", &[Field::ID]).placed().optional(),
        TableSpec::new(
            "waste_types",
            &[
                Field::ID,
                Field::new("share", Kind::Fraction, "of the weight that a centre receives").required(),
                Field::new("profit_mean", Kind::Number, "money per unit delivered").required(),
                Field::new("profit_sd", Kind::Amount, "its standard deviation").required(),
            ],
        )
        .optional(),
        TableSpec::new(
            "plant_capacities",
            &[
                Field::new("plant", Kind::Reference(&["plants"]), "a plant").required(),
                Field::new("type", Kind::Reference(&["waste_types"]), "a type that it takes").required(),
                Field::new("capacity", Kind::Amount, "the most it takes of that type"),
            ],
        )
        .optional()
        .keyed(&["plant", "type"]),
    ],
)
.with_unique_ids();
