"""What a plan means. `plan_view.PlanView` reads it once, and the other modules work out its parts."""
