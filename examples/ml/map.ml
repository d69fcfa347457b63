(* One `map` at two types. *)
let map = fun f -> rec each l -> if null l then nil else f (hd l) :: each (tl l) in
map (fun t -> if t then 1 else 0) (map (fun l -> null l) (nil :: (7 :: nil) :: nil))
