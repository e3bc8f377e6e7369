//! A few seconds of play. The host and the ARM9 both run it, and must agree to the bit.

use ferrids::assets::{CollisionData, TextureRegion};
use ferrids::camera::FollowCamera;
use ferrids::collision::{Body, Collider, World};
use ferrids::math::{Easing, Random};
use ferrids::particles::{Emitter, Particles};
use ferrids::prelude::*;

pub const CAVE: CollisionData = ferrids_assets::include_collision!("cave.obj");
/// What the host gives. It shows only that the two agree: other tests say whether they are right.
pub const CHECKSUM: u32 = 3_025_565_084;

pub fn play() -> u32 {
    const DUST: Emitter = Emitter::new(TextureRegion::new(0, 0, 8, 8))
        .with_spread(fx!(0.1))
        .with_drag(fx!(0.1))
        .with_easing(Easing::CircOut);
    let (mut random, mut particles, mut sum) = (Random::new(3), Particles::<8>::new(4), 0u32);
    let mut hero = Body::capsule(fx!(0.3), fx!(1.4)).at(vec3!(0, 2, 0));
    let mut view = FollowCamera::new(fx!(4), deg!(20));
    for frame in 0..150 {
        let door = Collider::cuboid(vec3!(0, 0, 0), vec3!(2, 1, 0.2)).turned(deg!(1) * frame);
        let colliders = [Collider::mesh(CAVE), door];
        let world = World::new(&colliders);
        let speed = if random.one_in(20) { fx!(9) } else { fx!(0.1) };
        hero.walk(
            &world,
            random.direction() * speed + view.movement(F32::ZERO, fx!(0.05)) - Vec3::Y / 8,
        );
        view.yaw += deg!(2);
        view.follow_in(&world, hero.position);
        let hit = world.ray_cast(view.camera.ray((frame, 100)), fx!(50));
        particles.emit(&DUST, hit.map_or(Vec3::ZERO, |hit| hit.point + hit.normal), 1);
        particles.tick();
        let dust = particles.billboards().map(|it| it.position * it.width * i32::from(it.alpha));
        for axis in dust.chain([hero.position, view.camera.position]).flat_map(Vec3::to_array) {
            sum = (sum ^ axis.to_bits() as u32).wrapping_mul(0x0100_0193);
        }
    }
    // A lift that turns takes a rider up into a roof, and back.
    let mut rider = Body::capsule(fx!(0.2), fx!(1.4)).riding().at(vec3!(1, 0, 0));
    for frame in 0..40 {
        let place = vec3!(0.03, 0.08, 0) * frame.min(40 - frame);
        let lift = Collider::cuboid(vec3!(-2, -0.2, -2), vec3!(2, 0, 2));
        let roof = Collider::cuboid(vec3!(-9, 2, -9), vec3!(9, 3, 9));
        let colliders = [lift.at(place).turned(deg!(2) * frame), roof];
        let contacts = rider.walk(&World::new(&colliders), vec3!(0, -0.01, 0));
        let crush = contacts.crush.map_or(Vec3::ZERO, |hit| hit.point);
        for axis in [rider.position, crush].into_iter().flat_map(Vec3::to_array) {
            sum = (sum ^ axis.to_bits() as u32).wrapping_mul(0x0100_0193);
        }
    }
    sum
}
